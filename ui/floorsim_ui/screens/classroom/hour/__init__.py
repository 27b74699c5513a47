"""The console's class plan, its teams and its leaderboard, and the card that a plan shows on a seat."""
