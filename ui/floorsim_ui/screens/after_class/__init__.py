"""The summary of a class, from which the instructor sets homework and releases answers.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
