"""Puzzles, the auction desk and the calculators."""
