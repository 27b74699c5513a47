"""The plain records of what a screen may know: no seed, no hidden size and nothing of the crowd's intentions.

`sim.viewing` builds the view of a floor. This package may import the journal, the wording, and the layers below sim.
"""
