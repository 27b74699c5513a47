"""The gradebook, its reports and its requirements.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
