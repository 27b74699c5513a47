"""Puts events, quotes and the state of the market into the words of the floor. A step's own words are in `talk`.

It may import engine and market.
"""
