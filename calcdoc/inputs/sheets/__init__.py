"""A `.calc` file: its text to lines, its lines to blocks, and its blocks to a `Sheet`."""
