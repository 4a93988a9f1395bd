"""Changes to an input that the page asks for. Each leaves the rest of the file as it was."""
