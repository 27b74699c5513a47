"""The broker's tickets as cards: their terms, their paperwork and their ages.

It may import the kit, plain_text and floorsim, and never the desk.
"""
