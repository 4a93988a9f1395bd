"""Loads and their combinations."""
