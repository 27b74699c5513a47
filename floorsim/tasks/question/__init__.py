"""An exam question, and the market that it shows.

It may import sim and the layers below it.
"""
