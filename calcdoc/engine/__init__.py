"""Declarations of methods, and running one into an immutable trace."""
