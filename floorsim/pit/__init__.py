"""The mock pit: one floor in real time, on which people and bots are brokers, makers and the Trading Official.

Start at `session`. This package may import `sim` and what is below it, and it is handed its clock.
"""
