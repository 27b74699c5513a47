"""Open outcry: who is due what in a series' auction, and the rulings on trades and crosses.

`queue` says who stands where, and `interest` gathers the claims on a ticket. `trades`, `spreads` and `crosses` judge a
broker's executions, and `members` carries out a crowd member's step. This package may import `electronic` and the
layers below it.
"""
