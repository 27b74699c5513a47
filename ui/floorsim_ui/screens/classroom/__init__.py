"""Screens of a live class: the instructor's console, and a trainee's seat.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
