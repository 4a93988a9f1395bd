"""Reinforced concrete members of buildings."""
