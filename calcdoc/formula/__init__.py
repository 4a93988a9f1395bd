"""Text to sympy tree; units and the dimension check; evaluation; plain-text printing."""
