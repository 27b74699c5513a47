"""A situation (a market, a crowd and the steps taken in it), its file, and the checks on that file.

It may import engine, market and files.
"""
