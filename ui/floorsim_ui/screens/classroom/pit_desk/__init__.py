"""The instructor's screens for a round of pits, and the question that she puts to a frozen class."""
