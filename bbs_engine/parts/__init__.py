"""Screening a fleet: the life of each of many parts, with alarms that allow for their number."""
