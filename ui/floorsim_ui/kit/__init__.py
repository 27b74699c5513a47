"""The pieces from which every screen is built: the theme, widgets, tables, plots and dialogs.

It may import floorsim.
"""
