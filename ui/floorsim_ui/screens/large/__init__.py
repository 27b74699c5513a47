"""Floors, tables, words and bars, drawn to be read from the back of a room. `LargeFloor` draws any floor's view.

It may import the floor's and the figures' screens, the kit, plain_text and floorsim, and never app.
"""
