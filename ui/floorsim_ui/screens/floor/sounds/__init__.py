"""What the floor sounds like: its chimes and the crowd's voices, and when each is due.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
