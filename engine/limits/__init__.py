"""Comparing fishing rules in a lake whose growth and deaths respond to them."""
