"""The course: its syllabus, lessons, rulebook, question bank, playlists and exam paper.

It may import generators and the layers below it.
"""
