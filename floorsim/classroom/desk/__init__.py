"""The instructor's desk in a round of pits: what she can open, and what she sees of each pit."""
