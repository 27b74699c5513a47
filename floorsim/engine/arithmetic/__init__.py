"""The sums that decide who gets what, and the records of them that events carry. Nothing here changes a floor.

`division` divides whole contracts. `shares` divides a ticket in open outcry, and `workings` puts that into words.
`allocation` divides an electronic order. `opening_auction` prices a series' opening, and `stock_auction` records a
stock's. This package may import `commands`, `rules`, `terms` and `market`.
"""
