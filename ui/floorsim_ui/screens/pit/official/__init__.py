"""The Trading Official's screen."""
