"""Work set in a file and returned in a file, for a class with no network."""
