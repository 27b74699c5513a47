"""The NYSE equities desk: one stock, with its opening, its close and its immediate orders. Sizes are in shares.

`floor` takes the commands, and `post` holds the state. `orders` trades between auctions; `ranks`, `pairing` and
`auctions` open and close the stock. It may import the rest of `engine`, and `market`.
"""
