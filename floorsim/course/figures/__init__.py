"""The figures on a lesson's cards: what a file says of one, and the drawing that the engine makes of it.

`kinds` is the file's side, `drawings` is what is shown, and `figure` leads from the one to the other.
"""
