"""Shear connectors between steel and concrete."""
