"""The pieces from which every screen is built."""
