"""A situation in the making. Prices are counted in ticks, so that an idea is written once for buyers and sellers."""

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
_PREFIXES = {
    Account.CUSTOMER: "C",
    Account.FIRM: "F",
    Account.BROKER_DEALER: "D",
    Account.MARKET_MAKER: "M",
    Account.SPECIALIST: "S",
    Account.E_SPECIALIST: "E",
    Account.DMM: "DMM",
}
# Each table of ticks, a step of it, and a range of prices far enough from where the step changes.
_GRIDS = (
    (Ticks.STANDARD, 5, 80, 230),
    (Ticks.STANDARD, 5, 80, 230),
    (Ticks.STANDARD, 10, 450, 850),
    (Ticks.PENNY, 1, 40, 270),
    (Ticks.PENNY, 5, 380, 880),
)
_STOCK_GRID = (Ticks.ALL_PENNY, 1, 1000, 8000)


class SituationBuilder:
    """`side` is that of the order that the drill is about. Tick 0 is the best price it faces; 1 is one worse."""

    def __init__(self, dice: Dice, *, equities: bool = False) -> None:
        self.dice, self.equities = dice, equities
        self.side = dice.pick(list(Side))
        self.ticks, self.mpv, low, high = _STOCK_GRID if equities else dice.pick(_GRIDS)
        self.base = dice.between(low, high, self.mpv)
        self.book: list[Order] = []
        self.away: list[AwayQuote] = []
        self.steps: list[Recorded] = []
        self.keys: dict[str, Any] = {}  # the situation's other keys
        self._named: Counter[str] = Counter()
        self._exchanges = dice.shuffled(STOCK_MARKETS if equities else EXCHANGES)

    def at(self, tick: int) -> int:
        return self.base - self.side.rank(tick * self.mpv)

    def lots(self, low: int, high: int, step: int = 5) -> int:
        return self.dice.between(low, high, step)

    def name(self, account: Account) -> str:
        prefix = _PREFIXES[account]
        self._named[prefix] += 1
        return "S" if (prefix, self._named[prefix]) == ("S", 1) else f"{prefix}{self._named[prefix]}"

    def rest(self, account: Account, size: int, tick: int = 0, *, ours: bool = False, **terms: Any) -> Order:
        """Put an order in the book: opposite the drill's order, or with `ours` on its side."""
        side = self.side if ours else self.side.other
        self.book.append(Order(self.name(account), side, size, self.at(tick), account, **terms))
        return self.book[-1]

    def quote_away(self, tick: int, size: int, *, width: int = 6, **terms: Any) -> AwayQuote:
        """Another exchange, with so many contracts facing the drill's order at that tick."""
        behind = self.lots(10, 60, 10) * (10 if self.equities else 1)
        sides = {self.side.other: (self.at(tick), size), self.side: (self.at(tick - width), behind)}
        self.away.append(AwayQuote(self._exchanges.pop(), *sides[Side.BUY], *sides[Side.SELL], **terms))
        return self.away[-1]

    def then(self, command: c.Command, at: float | None = None) -> None:
        self.steps.append(Recorded(command, at))

    def send(self, size: int, tick: int | None = 0, name: str = "X", **terms: Any) -> None:
        """The drill's order arrives; with no tick, as a market order."""
        self.then(c.Submit(Order(name, self.side, size, None if tick is None else self.at(tick), **terms)))

    def shuffle(self) -> None:
        self.book = self.dice.shuffled(self.book)

    def situation(self) -> Situation:
        parts: dict[str, Any] = {"book": tuple(self.book), "away": tuple(self.away), "steps": tuple(self.steps)}
        if self.equities:
            return Situation(venue="nyse-equities", **parts, **self.keys)
        dice = self.dice
        strike, call = dice.between(20, 90, 5) + self.base // 500 * 10, dice.chance()
        # Roughly how far in the money an option at this price would be.
        inside = (1 if call else -1) * (self.base - dice.between(40, 180, 5))
        strike = round((self.keys["stock"] - inside) / 100) if "stock" in self.keys else strike
        stock = 100 * strike + inside
        series = {"XYZ": f"XYZ {dice.pick(MONTHS)} {strike} {'call' if call else 'put'}"}
        keys: dict[str, Any] = {"ticks": self.ticks, "series": series, "stock": stock} | self.keys
        return Situation(**parts | keys)
