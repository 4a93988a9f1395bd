"""Allowable stresses, deflection, timber and the ground, by the Order and its notices."""
