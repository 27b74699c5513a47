"""A run of tasks.

A playlist, a mock exam, an assignment and a class's round are all worked and scored as one. It may import the rest
of study, storage and the layers below it.
"""
