"""Access to the machine: the data folder's location, locks, clocks, SQLite connections, safe writes and failures.

It may import files.
"""
