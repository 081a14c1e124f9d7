"""Reports, in four formats from one description."""
