"""Shallow foundations on frost-heaving soil."""
