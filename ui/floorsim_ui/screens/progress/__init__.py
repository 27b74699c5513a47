"""Progress: readiness, ratings, mastery and every past attempt.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
