"""The fictional people who stand in the crowd: who they are, which id each plays, and how each talks.

It may import the wording, the dice, and the layers below sim.
"""
