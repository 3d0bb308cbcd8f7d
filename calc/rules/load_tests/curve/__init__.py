"""From a test's readings to its curve, and the capacity that it shows."""
