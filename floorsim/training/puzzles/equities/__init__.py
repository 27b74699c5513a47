"""Puzzles of the NYSE equities desk."""
