"""Makes drills, puzzles and shifts from a topic and a seed.

It may import tasks and the layers below it.
"""
