"""What every tool is given: a page, a form, a command and a report section."""
