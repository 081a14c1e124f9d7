"""Named data sets: their subsets and derived columns, appending one to another, and replacing their tables."""
