"""What a whole day adds to the floor: limits on delay, and several posts. It may import `desk` and what is below it."""
