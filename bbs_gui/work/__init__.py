"""The open project, and the workers that keep its results up to date."""
