"""The vocabulary of the rulebook: words, units, fields, limits and sheets. It knows no kind of work."""
