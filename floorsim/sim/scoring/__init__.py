"""Grades a floor drill: its checklist, its score and the chances that were missed.

It may import the journal, the solver, the wording, and the layers below sim.
"""
