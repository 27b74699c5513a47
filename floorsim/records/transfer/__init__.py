"""Moves saved work between data folders: export, import and restore.

It may import the rest of records, and the layers below it.
"""
