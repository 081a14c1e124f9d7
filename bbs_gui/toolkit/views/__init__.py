"""The page and the form that a tool is given in the window."""
