"""Grades a floor drill: its checklist, its score and the chances that were missed.

It may import the journal, the solver, the talk line, and the layers below sim.
"""
