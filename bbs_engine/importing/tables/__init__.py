"""From cells to a Table: its header, the rows around it, and what each column holds."""
