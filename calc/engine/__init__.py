"""How a rule is written and applied, whatever its subject."""
