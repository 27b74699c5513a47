"""The simulation: a situation, the crowd that plays it, the talk line, the solver and the scoring.

`drill_session` ties them together for one floor drill, and `viewing`, `transcript` and `voices` build what a screen
shows of it. This package may import engine, market and files.
"""
