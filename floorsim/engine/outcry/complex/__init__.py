"""Complex orders: the prices of their legs, the responses to them, and their trades."""
