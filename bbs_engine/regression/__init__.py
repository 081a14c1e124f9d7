"""Accelerated life: lives at high stress, and what they say about life in use."""
