"""The floor's three sounds: when each is due, how it is made, and how it is played.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
