"""Who is who: a trainee's details, doubts to settle, merges to undo, and work to move."""
