"""Concrete members of civil works."""
