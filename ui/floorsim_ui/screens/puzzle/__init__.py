"""A puzzle, the equities auction desk and the calculators.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
