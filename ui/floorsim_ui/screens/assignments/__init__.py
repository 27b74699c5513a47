"""Screens on which an instructor sets work, and a trainee opens and returns it.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
