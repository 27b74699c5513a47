"""Puts steps and events into the words of the floor.

It may import engine and market.
"""
