"""Progress: readiness, ratings, mastery and every past attempt."""
