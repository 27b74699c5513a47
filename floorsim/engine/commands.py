"""Everything that can be asked of the floor. Each is a step of a situation file."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta, Struct, field

from floorsim.market.orders import Account, AwayQuote, Name, Order, Side
from floorsim.market.prices import Price, Size

BOOK = "book"
INLINE = Meta(extra={"inline": True})  # in a file, this field's keys stand beside `do`


class Step(Struct, frozen=True, tag_field="do", omit_defaults=True):
    pass


class CrossKind(StrEnum):
    CUSTOMER = "customer"
    REGULAR = "regular"
    FACILITATION = "facilitation"


class Disclosure(StrEnum):
    CUSTOMER = "customer"
    FACILITATION = "facilitation"
    SOLICITED = "solicited"


class Manner(StrEnum):
    ALONE = "alone"
    TOGETHER = "together"
    TIED = "tied"


class Reason(StrEnum):
    """Why no cross is lawful."""

    LIMITS = "limits"
    NO_CUSTOMER = "no-customer"
    NBBO = "nbbo"
    NO_ROOM = "no-room"

    @property
    def label(self) -> str:
        return {
            Reason.LIMITS: "the tickets do not meet at any price",
            Reason.NO_CUSTOMER: "neither ticket is a Customer's",
            Reason.NBBO: "the price would be outside the NBBO",
            Reason.NO_ROOM: "the crowd and the book leave no room",
        }[self]


class Submit(Step, frozen=True, tag="order"):
    order: Annotated[Order, INLINE]


class Cancel(Step, frozen=True, tag="cancel"):
    id: Name


class QuoteAway(Step, frozen=True, tag="away"):
    quote: Annotated[AwayQuote, INLINE]


class Ask(Step, frozen=True, tag="ask"):
    official: bool = False
    series: str | None = None


class Respond(Step, frozen=True, tag="respond"):
    who: Name
    size: Size
    bid: Price | None = None
    offer: Price | None = None
    together: bool = False
    tied: bool = False
    account: Account | None = None
    series: str | None = None

    @property
    def manner(self) -> Manner:
        return Manner.TOGETHER if self.together else Manner.TIED if self.tied else Manner.ALONE

    def price(self, side: Side) -> int | None:
        return self.bid if side is Side.BUY else self.offer


class Wait(Step, frozen=True, tag="wait"):
    series: str | None = None


class Disclose(Step, frozen=True, tag="disclose"):
    ticket: Name
    as_: Disclosure = field(name="as")


class Show(Step, frozen=True, tag="show"):
    """Bid or offer for a ticket: for its whole balance, unless a size is given."""

    ticket: Name
    price: Price
    size: Size | None = None


class Trade(Step, frozen=True, tag="trade"):
    """Trade a ticket with a crowd member, the book or an away market."""

    ticket: Name
    with_: Name = field(name="with")
    price: Price
    size: Size


class Cross(Step, frozen=True, tag="cross"):
    kind: CrossKind
    buy: Name
    sell: Name
    price: Price
    size: Size


class Book(Step, frozen=True, tag="book"):
    """Send a ticket's balance to the Consolidated Book at its limit."""

    ticket: Name


class Decline(Step, frozen=True, tag="decline"):
    """Refuse to cross the tickets, and stop."""

    reason: Reason


class Finish(Step, frozen=True, tag="finish"):
    """Stop, leaving any balance working."""


MarketCommand = Submit | Cancel | QuoteAway
BrokerCommand = Ask | Wait | Disclose | Show | Trade | Cross | Book | Decline | Finish
Command = MarketCommand | Respond | BrokerCommand


def verb(step: Step) -> str:
    """The step's `do`."""
    return str(step.__struct_config__.tag)
