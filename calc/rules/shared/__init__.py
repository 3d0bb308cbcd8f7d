"""What every kind of work has in common."""
