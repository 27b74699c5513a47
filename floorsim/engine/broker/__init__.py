"""One floor broker: his tickets, his duties to them, and his own order entry.

`steps` carries out a broker's commands, and `clients` the news that reaches him. `state` is his record, which `ledger`
keeps up to date. It may import the rest of `engine`, except `equities`, and `market`.
"""
