"""The panels around the pit: tickets, ladder, book, montage, chart and transcript.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
