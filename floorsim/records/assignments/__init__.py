"""Work that is set in one file and returned in another, for a class with no network.

It may import identity, study and the layers below it.
"""
