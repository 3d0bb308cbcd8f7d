"""Soil-cement: piles, strips and precast slabs."""
