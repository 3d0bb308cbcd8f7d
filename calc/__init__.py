"""The rulebook: record kinds and the rules that judge them.

Standard library only, with no database, files or clock, so that the server and a tablet reach the same verdict.
"""

from calc import old_names

old_names.install()
