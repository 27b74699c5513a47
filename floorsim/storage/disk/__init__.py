"""The machine beneath the data folder: its place, locks, clocks, connections, safe writes and failures.

It may import files.
"""
