"""Looks after an open window: backups behind it, recovery from damage, and unexpected errors.

It may import the rest of app, the screens, the kit and floorsim.
"""
