"""The outline of a report, and the writers that spell it."""
