"""The talk line, which turns floor language into steps.

It may import the views, the wording, the journal, and the layers below sim.
"""
