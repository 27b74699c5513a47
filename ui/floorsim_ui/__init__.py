"""The `floorsim` command, its terminal front end and its window."""
