"""Lessons, a student's work on them, and marking it. None of it needs a server."""

FIRST_LESSON = "0-reading-the-figures"  # which is numbered 0, so that the others keep their numbers
