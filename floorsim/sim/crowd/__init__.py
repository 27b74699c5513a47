"""Decides what the members of the crowd say next, and how a live market moves.

It may import the journal, the solver, the situations, and the layers below sim.
"""
