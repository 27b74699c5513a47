"""The window's screens, in a folder for each area.

It may import printing, plain_text, the kit and floorsim.
"""
