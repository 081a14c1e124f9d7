"""The one likelihood, the search for its maximum, and the result."""
