"""The Data, Censoring and Models panes."""
