"""The window around the tools: menus, panes, the data sheet, opening and saving."""
