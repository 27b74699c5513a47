"""The simulation: a situation, the crowd that plays it, the talk line, the solver and the scoring.

`drill_session` ties them together for one floor drill. It may import engine, market and files.
"""
