"""Acceptance, acts and documents."""
