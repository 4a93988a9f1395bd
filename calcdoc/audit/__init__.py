"""What a PDF carries, and checking, explaining and comparing results."""
