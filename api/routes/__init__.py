"""HTTP routes: each checks access, calls a service, and returns its answer."""
