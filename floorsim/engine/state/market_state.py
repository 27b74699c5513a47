"""The state of the screens: every series of a class, and what the exchange's system keeps about its makers."""

from typing import Self

from floorsim.engine.arithmetic.allocation import Pool
from floorsim.engine.rules import Reading
from floorsim.engine.terms import Terms
from floorsim.market.orders import Order
from floorsim.market.posts import TradingPost
from floorsim.market.prices import Ticks
from floorsim.market.series import Series

DEFAULT_RISK_LIMIT = 50  # trades (manual, Market Maker Risk Limitation)


class MarketState:
    def __init__(self, series: dict[str, Series], ticks: Ticks, reading: Reading, terms: Terms, pool: Pool) -> None:
        self.series = series
        self.first = next(iter(series))
        self.ticks, self.reading, self.terms, self.pool = ticks, reading, terms, pool
        self.posts: tuple[TradingPost, ...] = ()  # none, on a floor that is all one post
        self.post_of: dict[str, int] = {}  # by series
        self.stocks: dict[int, int | None] = {1: None}  # by post: the stock's last price in the primary market
        self.moved_at = 0  # the step at which the stock or an away market last moved
        self.requoted_at: dict[str, int] = {}  # in a pit: when each series' screens last followed the stock
        self.counters: dict[str, tuple[int, ...]] = {}  # the times of each maker's recent trades, in milliseconds
        self.disabled: frozenset[str] = frozenset()  # the makers who have hit their risk limit
        self.tripped: tuple[str, ...] = ()  # those of them whose bulk cancel is still due
        self.now = 0  # steps taken
        self.clock: float = 0  # seconds

    def key(self, series: str | None) -> str:
        """The key of a series. An order or a ticket that names none is in the first series."""
        return self.first if series is None else series

    def last_move(self, key: str) -> int:
        """The step at which the market last moved, for a series or for any leg of a strategy."""
        keys = (key, *(leg.series for leg in self.series[key].legs))
        return max(self.moved_at, *(self.requoted_at.get(each, 0) for each in keys))

    def series_named(self, key: str | None) -> Series:
        return self.series[self.first if key is None else key]

    def series_at(self, post: int | None) -> list[Series]:
        """The series that trade at a post or, with None, at any."""
        return [series for key, series in self.series.items() if post in (None, self.post_of.get(key, 1))]

    def stock_of(self, series: str | None) -> int | None:
        return self.stocks[self.post_of.get(self.key(series), 1)]

    def ticks_of(self, series: str | None) -> Ticks:
        return Ticks.ALL_PENNY if self.series_named(series).legs else self.ticks

    def risk_limit(self, maker: str) -> int:
        return self.terms.risk.get(maker, DEFAULT_RISK_LIMIT)

    def count_trade(self, order: Order) -> None:
        """Count a trade against a maker's quote, and trip his limit if there are too many within one second."""
        if order.is_quote and (maker := order.party) not in self.disabled:
            now = round(self.clock * 1000)
            recent = (*(at for at in self.counters.get(maker, ()) if now - at < 1000), now)
            self.counters[maker] = recent
            if len(recent) >= self.risk_limit(maker):
                self.disabled |= {maker}
                self.tripped += (maker,)

    def shallow_copy(self) -> Self:
        clone = self.__class__.__new__(self.__class__)
        vars(clone).update(vars(self))
        return clone
