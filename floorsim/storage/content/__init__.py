"""The library of an instructor's own drills, questions, lessons and playlists, and the packs that carry it.

It may import the disk, course and the layers below it.
"""
