"""From a file to validated life data."""
