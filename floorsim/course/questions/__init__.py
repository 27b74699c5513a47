"""The question bank: templates, and the formulas that give each posing its numbers.

It may import the rulebook, the syllabus and the layers below the course.
"""
