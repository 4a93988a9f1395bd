"""calcdoc measured beside its peers: python run.py bench"""
