"""Working the blocks of a sheet. Their lines are steps, checks and limits like any other."""
