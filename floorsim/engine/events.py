"""What happened on the floor, and the referee's rulings on it."""

from enum import StrEnum

from msgspec import Struct

from floorsim.engine.commands import CrossKind, Disclosure, Reason, Respond
from floorsim.engine.rules import Rule
from floorsim.engine.shares import Allocation
from floorsim.market.orders import AwayQuote, Market, Order


class Ruling(Struct, frozen=True):
    """A rule applied to this moment's numbers. `workings` is worded by `engine.workings`."""

    rule: Rule
    finding: str
    workings: Allocation | None = None
    misconception: str = ""


class Rank(StrEnum):
    """Where the resting side of a trade stood."""

    BOOK_CUSTOMER = "book-customer"
    CROWD = "crowd"
    BOOK_DEALER = "book-dealer"
    AWAY = "away"


class Asked(Struct, frozen=True):
    series: str
    official: bool


class Responded(Struct, frozen=True):
    series: str
    response: Respond


class Waited(Struct, frozen=True):
    series: str
    market: Market


class Disclosed(Struct, frozen=True):
    ticket: str
    as_: Disclosure


class Shown(Struct, frozen=True):
    ticket: str
    price: int
    size: int


class Traded(Struct, frozen=True):
    series: str
    buyer: str
    seller: str
    price: int
    size: int
    rank: Rank


class Crossed(Struct, frozen=True):
    series: str
    buyer: str
    seller: str
    price: int
    size: int
    kind: CrossKind


class Upheld(Struct, frozen=True):
    """The broker's trade or cross was lawful, for this reason."""

    ruling: Ruling


class Breached(Struct, frozen=True):
    series: str
    ruling: Ruling


class Rested(Struct, frozen=True):
    series: str
    order: Order
    size: int


class Cancelled(Struct, frozen=True):
    id: str
    size: int


class AwayMoved(Struct, frozen=True):
    series: str
    quote: AwayQuote


class Booked(Struct, frozen=True):
    ticket: str
    size: int


class Refused(Struct, frozen=True):
    """Nothing changed, and no rule was broken."""

    why: str


class Finished(Struct, frozen=True):
    declined: Reason | None = None


Execution = Traded | Crossed
Event = (
    Asked | Responded | Waited | Disclosed | Shown | Traded | Crossed | Upheld | Breached
    | Rested | Cancelled | AwayMoved | Booked | Refused | Finished
)  # fmt: skip
