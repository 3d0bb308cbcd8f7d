"""The server and the command line."""

import calc  # noqa: F401 - it keeps this package's old module names importable too
