"""The panes around the plots."""
