"""Exams: their shape, and the drawing of a mock exam's or a chapter test's paper.

It may import the questions, the lessons, the rulebook and the layers below the course.
"""
