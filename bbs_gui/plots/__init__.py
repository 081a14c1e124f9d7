"""Charts: described once as plain values, then drawn on screen or on a page."""
