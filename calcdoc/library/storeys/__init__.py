"""Checks of a storey as a whole."""
