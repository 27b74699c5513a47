"""Floors, questions and puzzles as plain sentences, for the terminal, screen readers and print.

It may import floorsim, and no Qt.
"""
