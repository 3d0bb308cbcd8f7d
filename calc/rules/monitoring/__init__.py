"""Settlement marks and cracks."""
