"""The rules for load tests."""
