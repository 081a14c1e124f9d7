"""Repairable systems: how often they are repaired, whether that is changing, and what is to come."""
