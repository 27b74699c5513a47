"""Builds a situation a piece at a time. Prices are given in ticks, so that one idea serves buyers and sellers."""

from collections import Counter
from typing import Any

from floorsim.engine import commands as c
from floorsim.market.orders import Account, AwayQuote, Order, Side
from floorsim.market.prices import Ticks
from floorsim.market.strategies import MONTHS
from floorsim.sim.dice import Dice
from floorsim.sim.situations.situation import Recorded, Situation

EXCHANGES = ("ISE", "CBOE", "PHLX", "BOX", "ARCA")
STOCK_MARKETS = ("NSDQ", "BATS", "ARCA", "EDGX")
PREFIXES = {
    Account.CUSTOMER: "C",
    Account.FIRM: "F",
    Account.BROKER_DEALER: "D",
    Account.MARKET_MAKER: "M",
    Account.SPECIALIST: "S",
    Account.E_SPECIALIST: "E",
    Account.DMM: "DMM",
}
# Each row is a table of ticks, one of its MPVs, and a range of prices that is well clear of any change of MPV.
_GRIDS = (
    (Ticks.STANDARD, 5, 80, 230),
    (Ticks.STANDARD, 5, 80, 230),
    (Ticks.STANDARD, 10, 450, 850),
    (Ticks.PENNY, 1, 40, 270),
    (Ticks.PENNY, 5, 380, 880),
)
_STOCK_GRID = (Ticks.ALL_PENNY, 1, 1000, 8000)


class SituationBuilder:
    """The situation that an idea is writing. Ideas call it `s`.

    `side` is the side of the order that the situation is about. Tick 0 is the best price that the order faces, and
    tick 1 is one step worse for it.
    """

    def __init__(self, dice: Dice, *, equities: bool = False) -> None:
        self.dice, self.equities = dice, equities
        self.side = dice.pick(list(Side))
        self.ticks, self.mpv, low, high = _STOCK_GRID if equities else dice.pick(_GRIDS)
        self.base = dice.between(low, high, self.mpv)
        self.book: list[Order] = []
        self.away: list[AwayQuote] = []
        self.steps: list[Recorded] = []
        self.fields: dict[str, Any] = {}  # any other fields of the Situation
        self.series_key: str | None = None  # the series being written, where there are several
        self._ids_given: Counter[str] = Counter()
        self._exchanges = dice.shuffled(STOCK_MARKETS if equities else EXCHANGES)

    def at(self, tick: int) -> int:
        """The price at a tick, in cents."""
        return self.base - self.side.rank(tick * self.mpv)

    def lots(self, low: int, high: int, step: int = 5) -> int:
        """A random size."""
        return self.dice.between(low, high, step)

    def next_id(self, account: Account) -> str:
        prefix = PREFIXES[account]
        self._ids_given[prefix] += 1
        order_id = f"{prefix}{self._ids_given[prefix]}"
        return "S" if order_id == "S1" else order_id

    def rest(self, account: Account, size: int, tick: int = 0, *, ours: bool = False, **terms: Any) -> Order:
        """Put an order in the book, facing the situation's order or, with `ours`, on its side."""
        side = self.side if ours else self.side.other
        self.book.append(Order(self.next_id(account), side, size, self.at(tick), account, self.series_key, **terms))
        return self.book[-1]

    def away_quote(self, tick: int, size: int, *, ours: bool = False, width: int = 6, **terms: Any) -> AwayQuote:
        """A new exchange's quote, with `size` at the tick, facing the order or, with `ours`, on its side."""
        side, other_tick = (self.side, tick + width) if ours else (self.side.other, tick - width)
        other_size = self.lots(100, 600, 100) if self.equities else self.lots(10, 60, 10)
        sides = {side: (self.at(tick), size), side.other: (self.at(other_tick), other_size)}
        return AwayQuote(self._exchanges.pop(), *sides[Side.BUY], *sides[Side.SELL], series=self.series_key, **terms)

    def add_away(self, tick: int, size: int, **terms: Any) -> AwayQuote:
        """Put an `away_quote` on the screens from the start."""
        self.away.append(self.away_quote(tick, size, **terms))
        return self.away[-1]

    def then(self, command: c.Command, at: float | None = None) -> None:
        self.steps.append(Recorded(command, at))

    def send(self, size: int, tick: int | None = 0, name: str = "X", **terms: Any) -> None:
        """Add the step in which the situation's order arrives. With no tick it is a market order."""
        self.then(c.Submit(Order(name, self.side, size, None if tick is None else self.at(tick), **terms)))

    def shuffle_book(self) -> None:
        self.book = self.dice.shuffled(self.book)

    def situation(self) -> Situation:
        """The situation as written so far. An option is given a series and a stock price that suit its own price."""
        parts: dict[str, Any] = {"book": tuple(self.book), "away": tuple(self.away), "steps": tuple(self.steps)}
        if self.equities:
            return Situation(venue="nyse-equities", **parts, **self.fields)
        strike = self.dice.between(20, 90, 5) + self.base // 500 * 10
        right, sign = ("call", 1) if self.dice.chance() else ("put", -1)
        stock_over_strike = sign * (self.base - self.dice.between(40, 180, 5))  # the price, less some time value
        if "stock" in self.fields:
            strike = round((self.fields["stock"] - stock_over_strike) / 100)
        series = {"XYZ": f"XYZ {self.dice.pick(MONTHS)} {strike} {right}"}
        parts |= {"ticks": self.ticks, "series": series, "stock": 100 * strike + stock_over_strike}
        return Situation(**parts | self.fields)
