"""Open outcry: the auction in each series, who is due what in it, and the rulings on trades and crosses.

`auction` and `queue` say who stands where. `interest` gathers the claims on a ticket, `shares` divides it, and
`workings` words the arithmetic. `executions` carries out a broker's trade or cross, and `members` a crowd member's
step. It may import the rest of `engine`, except `equities`, and `market`.
"""
