"""One floor broker: his steps, his duties to his tickets, and his own order entry.

`steps` carries out a broker's commands, with `executions` for a trade or a cross and `booking` for an electronic order.
`clients` carries out the news that reaches him, and `ledger` keeps his record up to date. This package may import
`outcry` and whatever `outcry` may.
"""
