"""Reads and writes questions in the formats of Moodle and other learning systems.

It may import assignments, storage and the layers below it.
"""
