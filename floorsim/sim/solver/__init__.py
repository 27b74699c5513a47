"""Finds a broker's best lawful next move from what he can see.

It may import engine and market.
"""
