"""The library of an instructor's own drills, questions, lessons, playlists and plans, and the packs that carry it.

It may import the disk, the class plans and the layers below it.
"""
