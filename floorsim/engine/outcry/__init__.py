"""Open outcry: the auction in each series, who is due what in it, and the rulings on trades and crosses."""
