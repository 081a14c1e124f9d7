"""Findings on screen, and the small controls that pages share."""
