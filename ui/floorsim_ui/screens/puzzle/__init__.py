"""A puzzle and the equities auction desk.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
