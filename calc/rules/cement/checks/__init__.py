"""The rules for soil-cement."""
