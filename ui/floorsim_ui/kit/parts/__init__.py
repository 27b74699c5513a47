"""Larger pieces that several areas share, such as a row that leads somewhere or an empty state.

It may import the rest of the kit, and floorsim.
"""
