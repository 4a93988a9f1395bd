"""Running one method on its inputs, and settling the digits of what will be printed."""
