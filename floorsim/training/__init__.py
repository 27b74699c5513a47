"""Situations, the crowd, the solver, drills, scoring and lessons."""
