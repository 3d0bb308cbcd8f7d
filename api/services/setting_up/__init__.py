"""A site as a whole: its settings, limits and targets, and its file."""
