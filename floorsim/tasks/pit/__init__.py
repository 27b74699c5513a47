"""One person's part in a mock pit, as a kind of task."""
