"""What a broker needs in order to put a trade right afterwards: the facts of each fill, and his error account."""

from msgspec import Struct

from floorsim.market.orders import Account, Side
from floorsim.market.series import Series


class FillFacts(Struct, frozen=True):
    """How things stood when a fill was made, and what has been said of it since."""

    step: int
    at: float
    bad: int  # its contracts that were against the client's true order
    market: Series  # only the away quotes, as they were
    against: Account
    settled: bool = False  # it has been claimed or adjusted, and cannot be claimed again
    asked: int | None = None  # the price for which the other side is asking
    consent: bool | None = None  # the client's answer to that


class Lot(Struct, frozen=True):
    """Contracts that the error account bought or sold, and the ticket for whose sake it did."""

    ticket: str
    series: str
    side: Side
    price: int
    size: int
    moved: bool = False  # it was a fill of that ticket's, and not a trade with it or for it
