"""Backups, recovery and unexpected errors."""
