"""Putting a trade right: the error account, claims of obvious error, and adjustments that the other side asks for.

It concerns only tickets with paperwork. This package may import `desk` and what is below it.
"""
