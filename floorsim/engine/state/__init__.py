"""What the floor knows, and the queries that the rules make of it.

`floor_state` joins the screens (`market_state`), the crowd's bids and offers in each series (`auction`) and each
broker's record (`broker_state`). `leg_search` finds the leg prices that the book allows a spread. This package may
import `events`, `arithmetic`, the vocabulary below them, and `market`.
"""
