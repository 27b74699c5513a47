"""Ear training: a few seconds of the crowd, and one quick question on what was said or signalled.

It may import the common modules of `floorsim.tasks`, sim and the layers below it.
"""
