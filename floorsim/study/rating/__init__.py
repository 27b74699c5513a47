"""A rating for each skill, and drills dealt to match it."""
