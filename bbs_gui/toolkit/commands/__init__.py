"""The command line that a tool is given, and the commands that belong to no tool."""
