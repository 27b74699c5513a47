"""The version of floorsim."""

__version__ = "0.1.0"
