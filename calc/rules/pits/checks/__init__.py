"""The rules for pits and their sections."""
