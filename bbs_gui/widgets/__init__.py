"""Small widgets that the panes and pages share."""
