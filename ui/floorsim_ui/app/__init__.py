"""Starts the window, and holds its screens.

It may import the screens, the kit and floorsim.
"""
