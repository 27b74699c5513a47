"""The commands of a floor broker."""

from enum import StrEnum
from typing import Annotated

from msgspec import field

from floorsim.engine.commands.families import BrokerCommand, TicketCommand
from floorsim.market.orders import Name, OrderType, Side
from floorsim.market.posts import PostNumber
from floorsim.market.prices import Net, Price, Size
from floorsim.market.tickets import unless_legs

BOOK = "book"  # the Consolidated Book, as the other party to a trade
ERROR_ACCOUNT = "error-account"


class CrossKind(StrEnum):
    """One of the procedures by which a broker may cross two tickets."""

    CUSTOMER = "customer"
    REGULAR = "regular"
    FACILITATION = "facilitation"
    SOLICITED = "solicited"
    AT_RISK = "at-risk"

    @property
    def has_forty(self) -> bool:
        """Whether the contra side may be guaranteed 40%."""
        return self in (CrossKind.FACILITATION, CrossKind.SOLICITED)


class Disclosure(StrEnum):
    """What a broker tells the crowd about an order."""

    CUSTOMER = "customer"
    FACILITATION = "facilitation"
    SOLICITED = "solicited"
    TERMS = "terms"  # the order's contingency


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


class Ground(StrEnum):
    """Why a ticket goes back to its client."""

    SOURCE = "source"
    DISCRETION = "discretion"
    TERMS = "terms"

    @property
    def label(self) -> str:
        return {
            Ground.SOURCE: "you may not take orders from this client",
            Ground.DISCRETION: "it leaves too much to your discretion",
            Ground.TERMS: "nothing can be done on its terms",
        }[self]


class Ask(BrokerCommand, frozen=True, tag="ask"):
    """Ask the crowd for a market. With `official`, the Trading Official is made aware of the request."""

    official: bool = False
    series: str | None = None


class Wait(BrokerCommand, frozen=True, tag="wait"):
    """Let the crowd finish answering."""

    series: str | None = None


class Disclose(TicketCommand, frozen=True, tag="disclose"):
    """Tell the crowd what kind of order a ticket is, or its terms.

    The other fields are what the broker stated, true or not. Without them, he is taken to have read out the ticket.
    """

    as_: Disclosure = field(name="as")
    side: Side | None = None
    size: Size | None = None
    price: Net | None = None  # with a `side` and no price, he called it a market order
    type: OrderType | None = None
    stock_above: Price | None = None
    stock_below: Price | None = None

    @property
    def terms(self) -> frozenset[tuple[str, object]]:
        """Each part of a contingency that was stated, under the name of a ticket's field."""
        parts = {"type": self.type, "stock_above": self.stock_above, "stock_below": self.stock_below}
        return frozenset((name, value) for name, value in parts.items() if value is not None)


class Show(TicketCommand, frozen=True, tag="show"):
    """Bid or offer for a ticket: for its whole balance, unless a size is given.

    Here and in a trade or a cross, a complex ticket's price is the net that it pays.
    """

    price: Net
    size: Size | None = None
    screen: bool = False  # have it disseminated


class TakeDown(TicketCommand, frozen=True, tag="take-down"):
    """Remove the broker's bid or offer, from the crowd and from the screen."""


class Trade(TicketCommand, frozen=True, tag="trade"):
    """Trade a ticket with a crowd member, another broker, the book, an away market or the error account."""

    with_: Name = field(name="with")
    price: Annotated[Net, unless_legs(0)]
    size: Size
    legs: dict[str, Price] = field(default_factory=dict)


class Cross(BrokerCommand, frozen=True, tag="cross"):
    """Trade two of the broker's own tickets with each other."""

    kind: CrossKind
    buy: Name
    sell: Name
    price: Annotated[Net, unless_legs(0)]
    size: Size
    legs: dict[str, Price] = field(default_factory=dict)

    @property
    def ticket_ids(self) -> tuple[str, ...]:
        return self.buy, self.sell


class Book(TicketCommand, frozen=True, tag="book"):
    """Send a ticket to the electronic market: by default its whole balance, as a Day order at its limit."""

    price: Price | None = None
    size: Size | None = None
    market: bool = False
    type: OrderType | None = None
    display: Size | None = None
    stop: Price | None = None
    gtc: bool = False


class Unbook(TicketCommand, frozen=True, tag="unbook"):
    """Cancel a ticket's electronic order. What is left is in the broker's hand again."""


class Rebook(TicketCommand, frozen=True, tag="rebook"):
    """Replace a ticket's electronic order with a new price, or a new size left."""

    price: Price | None = None
    size: Size | None = None


class Refuse(TicketCommand, frozen=True, tag="refuse"):
    """Hand what is left of one ticket back to its client."""

    reason: Ground


class Walk(BrokerCommand, frozen=True, tag="walk"):
    """Leave one post for another."""

    post: PostNumber


class StandBy(BrokerCommand, frozen=True, tag="stand-by"):
    """Let time pass until there is news."""


class Decline(BrokerCommand, frozen=True, tag="decline"):
    """Refuse to cross the tickets, and stop."""

    reason: Reason


class Finish(BrokerCommand, frozen=True, tag="finish"):
    """Stop, leaving any balance working."""
