"""An attempt's append-only journal, and the history of floors that is folded from it.

It may import the situations, the solver, and the layers below sim.
"""
