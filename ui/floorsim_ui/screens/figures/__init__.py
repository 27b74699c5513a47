"""Paints the figures of a lesson's cards.

`canvas` is the drawing surface, `charts`, `markets` and `diagrams` paint each kind, and `figure_view` is the widget.
"""
