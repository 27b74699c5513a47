"""Class plans: the steps of an instructor's hour, their file, and the plans that ship with floorsim.

It may import the course and the layers below it.
"""
