"""What the instructor does on a floor: each intervention as data, the line that says it, and the steps that it makes.

It knows a `Floor` and its history, and nothing of seats or rounds, so it serves any floor.
"""
