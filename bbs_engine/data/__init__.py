"""Validated life data, and what can be done to them. Nothing here knows about files."""
