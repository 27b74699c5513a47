"""A situation: a market, how its crowd behaves, and what happened in it."""

from enum import StrEnum
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field

from floorsim.engine.commands import INLINE, Command, MarketCommand, Respond
from floorsim.engine.floor import Floor
from floorsim.engine.pit import Role
from floorsim.engine.rules import Reading
from floorsim.market.orders import Account, AwayQuote, Name, Order, Side, Ticket
from floorsim.market.prices import Price, Size, Ticks

FORMAT = 1
SECONDS_PER_STEP = 2


class Member(Struct, frozen=True):
    """Someone in the crowd. With a `value` he has a mind of his own; without one he speaks only on cue."""

    id: Name
    role: Role = Role.MARKET_MAKER
    value: Price | None = None
    width: Price = 20
    appetite: Size = 50
    together: bool = False
    account: Account | None = None


class Trigger(StrEnum):
    START = "start"
    ASK = "ask"
    OFFICIAL = "official"
    SHOW = "show"
    TRADE = "trade"
    TIME = "time"


class Cue(Struct, frozen=True):
    """Steps that the crowd or the market takes once, when the broker's actions set them off."""

    on: Trigger
    steps: tuple[MarketCommand | Respond, ...]
    nth: Annotated[int, Meta(ge=1)] = 1
    side: Side | None = None
    price: Price | None = None
    at: float = 0.0
    series: str | None = None


class Recorded(Struct, frozen=True):
    command: Annotated[Command, INLINE]
    at: float | None = None


class Situation(Struct, frozen=True):
    format: Literal[1] = 1
    title: str = ""
    brief: str = ""
    venue: Literal["amex-options"] = "amex-options"
    phase: Literal["open"] = "open"
    ticks: Ticks = Ticks.STANDARD
    class_: Literal["equity", "index"] = field(default="equity", name="class")
    months: Annotated[int, Meta(ge=0)] = 1
    series: dict[str, str] = field(default_factory=lambda: {"XYZ": "XYZ Apr 50 call"})
    stock: Price | None = None
    seed: int = 0
    reading: Reading = Reading()
    book: tuple[Order, ...] = ()
    away: tuple[AwayQuote, ...] = ()
    crowd: tuple[Member, ...] = ()
    tickets: tuple[Ticket, ...] = ()
    cues: tuple[Cue, ...] = ()
    steps: tuple[Recorded, ...] = ()
    expect: Any = None

    def floor(self) -> Floor:
        """The floor before the first step."""
        crowd = {member.id: member.role for member in self.crowd}
        floor = Floor(self.series, crowd, self.tickets, self.ticks, self.reading)
        for order in self.book:
            series = floor.series[floor.key(order.series)]
            if order.stop is None and order.price is not None:
                series.book.add(order, order.price, order.size)
            else:
                series.stops[order.id] = order
        for quote in self.away:
            floor.series[floor.key(quote.series)].quote_away(quote)
        return floor
