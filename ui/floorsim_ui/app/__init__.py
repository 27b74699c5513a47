"""Starts the window, and holds its screens.

`window.Window` implements the navigator. It may import the screens, the kit and floorsim.
"""
