"""A floor broker's screen in a pit."""
