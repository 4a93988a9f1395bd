"""The local page. It edits an input file, and leaves all else to the public API."""
