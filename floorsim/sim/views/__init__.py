"""What a screen may know of a floor: no seed, no hidden size and nothing of the crowd's intentions.

It may import the journal, the wording, the situations, and the layers below sim.
"""
