"""Seeded floor drills. Each is an idea, which is its subject, with independent complications laid over it.

`combinations` lists the complications that the solver keeps for each idea, and `vetting` writes that list.
"""
