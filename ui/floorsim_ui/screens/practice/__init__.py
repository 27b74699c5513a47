"""Practice: rated drills, each skill by itself, shifts, and drills of the trainee's own choosing.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
