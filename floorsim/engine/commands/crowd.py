"""The commands of a member of the crowd."""

from enum import StrEnum

from msgspec import field

from floorsim.engine.commands.families import CrowdCommand
from floorsim.market.orders import Account, Name, Side
from floorsim.market.prices import Net, Size


class Manner(StrEnum):
    """How a member spoke: by himself, as one with the last voice, or on a parity with it."""

    ALONE = "alone"
    TOGETHER = "together"
    TIED = "tied"


class Respond(CrowdCommand, frozen=True, tag="respond"):
    """A member bids, offers or does both, or names a net for a complex ticket."""

    size: Size
    bid: Net | None = None
    offer: Net | None = None
    together: bool = False
    tied: bool = False
    account: Account | None = None
    series: str | None = None
    net: Net | None = None  # what the strategy's first ticket would pay the member

    @property
    def manner(self) -> Manner:
        return Manner.TOGETHER if self.together else Manner.TIED if self.tied else Manner.ALONE

    def price(self, side: Side) -> int | None:
        return self.bid if side is Side.BUY else self.offer


class Pass(CrowdCommand, frozen=True, tag="pass"):
    """A member says that he is not interested or, with `out`, takes back his bid and offer."""

    out: bool = False
    series: str | None = None


class Meet(CrowdCommand, frozen=True, tag="meet"):
    """A member of the crowd trades with another whose price meets his, or with the book's Customers."""

    with_: Name = field(name="with")
    price: Net
    size: Size
    series: str | None = None
    side: Side = Side.SELL  # the one that `who` takes
