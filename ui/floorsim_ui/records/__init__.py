"""Assignments, the gradebook and printed records."""
