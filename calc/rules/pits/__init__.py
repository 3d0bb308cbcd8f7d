"""Foundations in tamped pits."""
