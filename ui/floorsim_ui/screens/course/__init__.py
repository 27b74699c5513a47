"""The course map, the rulebook and a trainee's progress.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
