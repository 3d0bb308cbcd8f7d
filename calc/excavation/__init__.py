"""Excavation beside existing buildings."""
