"""What the room keeps for a planned hour: the rounds that were left open, and the teams and their points."""
