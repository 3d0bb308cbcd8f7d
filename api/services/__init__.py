"""A folder for each subject, over the plumbing that they share. Routes and commands only call these."""
