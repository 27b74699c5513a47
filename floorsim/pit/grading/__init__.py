"""Each person's grade in a pit, by his role, and his debrief."""
