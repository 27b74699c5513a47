"""The Market Maker risk limit's trade counter (manual, Market Maker Risk Limitation)."""

from floorsim.engine.state.market_state import MarketState
from floorsim.market.orders import Order

DEFAULT_LIMIT = 50


def count_trade(floor: MarketState, order: Order) -> None:
    """Count a trade against a maker's quote, and trip his limit if there are too many within one second."""
    if order.is_quote and (maker := order.party) not in floor.disabled:
        now = round(floor.clock * 1000)
        recent = (*(at for at in floor.counters.get(maker, ()) if now - at < 1000), now)
        floor.counters[maker] = recent
        if len(recent) >= limit(floor, maker):
            floor.disabled |= {maker}
            floor.tripped += (maker,)


def spans_two_seconds(trades: tuple[int, ...]) -> bool:
    """Whether trades within one rolling second fall in two different seconds of the clock."""
    return trades[0] // 1000 != trades[-1] // 1000


def limit(floor: MarketState, maker: str) -> int:
    return floor.terms.risk.get(maker, DEFAULT_LIMIT)
