"""The Size limits page."""
