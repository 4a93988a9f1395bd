"""TOML, CSV and xlsx, and values as people type them, into a job that has run."""
