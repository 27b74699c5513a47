"""The debrief of one person's part in a pit."""
