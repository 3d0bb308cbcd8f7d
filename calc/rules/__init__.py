"""The rules: a folder for each kind of work, the estimates, and what they share."""
