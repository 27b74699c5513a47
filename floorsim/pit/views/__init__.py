"""What each person in a pit may see of it, and the words for its own steps."""
