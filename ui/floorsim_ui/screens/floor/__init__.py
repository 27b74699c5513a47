"""The floor, its debrief, and the choice of drills.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
