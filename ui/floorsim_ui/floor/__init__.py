"""The floor, its debrief, and the choice of drills."""
