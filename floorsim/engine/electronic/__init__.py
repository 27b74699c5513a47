"""The electronic market: orders, matching, routing, OPRA, the opening and obvious errors.

`orders` takes an order in, and `matching` trades it. `system` runs the market's own steps, and `explanation` puts the
events into words. This package knows nothing of brokers or the crowd. It may import `state` and the layers below it.
"""
