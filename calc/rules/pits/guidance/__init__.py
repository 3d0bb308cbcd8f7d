"""What the crew is told to do next."""
