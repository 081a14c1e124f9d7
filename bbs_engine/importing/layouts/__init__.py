"""From a Table to life data."""
