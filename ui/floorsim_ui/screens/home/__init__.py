"""Home, and the choice of who is working.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
