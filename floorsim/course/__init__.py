"""The course: its syllabus, lessons, rulebook, question bank, playlists and exam paper.

`outline` lists the lessons without loading them. It may import generators and the layers below it.
"""
