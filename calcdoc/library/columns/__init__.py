"""Shear and bond of RC columns."""
