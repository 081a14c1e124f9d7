"""The data sheet."""
