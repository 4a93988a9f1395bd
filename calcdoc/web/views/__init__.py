"""What the page shows of a job that has run."""
