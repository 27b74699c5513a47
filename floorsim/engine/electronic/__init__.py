"""The electronic market: orders, allocation, routing, OPRA, the opening and obvious errors.

`orders` takes an order in, `matching` trades it, and `allocation` divides each price. `system` runs the market's own
steps, and `explanation` puts the events into words. It knows nothing of brokers or the crowd: it imports `market`, the
shared modules of `engine`, and the wording of `outcry.workings`.
"""
