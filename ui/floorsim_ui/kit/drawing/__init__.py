"""What is painted by hand: icons, lines of text, cached pictures and plots.

It may import the theme, the widgets and floorsim.
"""
