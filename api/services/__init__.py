"""One module for each use of the system. Routes and commands only call these."""
