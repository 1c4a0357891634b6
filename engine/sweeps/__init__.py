"""Running a scenario over the range of one or two parameters."""
