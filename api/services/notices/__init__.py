"""Tells people of new deviations and missed deadlines."""
