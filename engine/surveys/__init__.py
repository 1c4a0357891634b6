"""Reading users' surveys of fish lengths."""
