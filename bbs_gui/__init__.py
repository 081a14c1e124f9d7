"""The window, the command line and the reports. Nothing here is a public API."""
