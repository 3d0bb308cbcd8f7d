"""What one cell says: words, a number, a unit or a date."""
