"""The window's screens, in a folder for each area.

A flow connects an area's screens to the store, and reaches other areas only through the `navigator`. It may import
printing, plain_text, the kit and floorsim.
"""
