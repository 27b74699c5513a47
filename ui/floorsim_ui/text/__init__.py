"""The commands, and everything that is said in plain text."""
