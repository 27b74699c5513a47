"""The drawing of the pit, its people and their hand signals.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
