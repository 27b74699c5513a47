"""The electronic market: orders, allocation, routing, OPRA, the opening and obvious errors."""
