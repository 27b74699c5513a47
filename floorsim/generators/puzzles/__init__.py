"""Seeded puzzles, each drawn from an idea.

It may import tasks and the layers below it.
"""
