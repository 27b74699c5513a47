"""Reads a class list: finds its tables and headings, and the people in its rows.

Start at `roster`. It may import identity and files.
"""
