"""Who is who: a trainee's details, doubts to settle, merges to undo, and work to move.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
