"""Seeded floor drills and shifts.

A drill is an idea, which is its subject, with independent complications added. It may import sim and the layers
below it.
"""
