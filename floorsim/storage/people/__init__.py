"""Who is who: a person's details, the one matcher of names, and merges."""
