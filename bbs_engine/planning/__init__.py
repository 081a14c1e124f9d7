"""Planning an accelerated test: where to put the units, and how precise the answer will be."""
