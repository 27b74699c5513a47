"""Text to be read: pages of prose, tables, and the terms that explain themselves in both.

It may import the theme, the widgets and floorsim.
"""
