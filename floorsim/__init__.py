"""floorsim: a trainer for options floor brokers."""

__version__ = "0.1.0"
