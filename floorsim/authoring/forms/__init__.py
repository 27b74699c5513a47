"""The editors' forms, as data that the window draws.

It may import course and the layers below it.
"""
