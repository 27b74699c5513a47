"""The Market Maker risk limit's trade counter (manual, Market Maker Risk Limitation)."""

from floorsim.engine.electronic.state import MarketState
from floorsim.market.orders import Order

DEFAULT_LIMIT = 50


def count(floor: MarketState, order: Order) -> None:
    """Note a trade. Only those against quotes count, and one a full second old no longer does."""
    if order.is_quote and (maker := order.party) not in floor.disabled:
        now = round(floor.clock * 1000)
        recent = floor.counters[maker] = (*(at for at in floor.counters.get(maker, ()) if now - at < 1000), now)
        if len(recent) >= limit(floor, maker):
            floor.disabled |= {maker}
            floor.tripped += (maker,)


def spans_two_seconds(trades: tuple[int, ...]) -> bool:
    """Whether trades fall within one second only if it rolls, and is not a second of the clock."""
    return trades[0] // 1000 != trades[-1] // 1000


def limit(floor: MarketState, maker: str) -> int:
    return floor.terms.risk.get(maker, DEFAULT_LIMIT)
