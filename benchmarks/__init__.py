"""Measures the speed targets through the installed `groundlog` command. Run `python -m benchmarks`."""
