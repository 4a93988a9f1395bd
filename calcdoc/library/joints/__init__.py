"""Shear across construction joints and precast joints."""
