"""The commands, by subject. Their docstrings are their help."""
