"""Keeping results, so that nothing is computed twice."""
