"""Everything that can be asked of the floor. Each is a step of a situation file."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta, Struct, field

from floorsim.market.orders import Account, AwayQuote, Name, Order, OrderType, Side
from floorsim.market.prices import Net, Price, Size
from floorsim.market.tickets import THE_BROKER, unless_legs

BOOK = "book"
ERROR_ACCOUNT = "error-account"
THE_MARKET = "the market"
INLINE = Meta(extra={"inline": True})  # in a file, this field's keys stand beside `do`


class Step(Struct, frozen=True, tag_field="do", omit_defaults=True):
    pass


class MarketStep(Step, frozen=True):
    """Something that happens on the screens or at a broker's booth."""

    @property
    def who(self) -> str:
        return THE_MARKET


class BrokerStep(Step, frozen=True, kw_only=True):
    """Something that a floor broker says or does."""

    who: Name = THE_BROKER


class CrossKind(StrEnum):
    CUSTOMER = "customer"
    REGULAR = "regular"
    FACILITATION = "facilitation"
    SOLICITED = "solicited"
    AT_RISK = "at-risk"


class Disclosure(StrEnum):
    CUSTOMER = "customer"
    FACILITATION = "facilitation"
    SOLICITED = "solicited"
    TERMS = "terms"  # the order's contingency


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


class Where(StrEnum):
    AWAY = "away"
    HERE = "here"
    OPENING = "opening"


class Submit(MarketStep, frozen=True, tag="order"):
    order: Annotated[Order, INLINE]

    @property
    def who(self) -> str:
        return self.order.party


class Cancel(MarketStep, frozen=True, tag="cancel"):
    id: Name


class QuoteAway(MarketStep, frozen=True, tag="away"):
    quote: Annotated[AwayQuote, INLINE]

    @property
    def who(self) -> str:
        return self.quote.id


class Replace(MarketStep, frozen=True, tag="replace"):
    """Change a live order's price, or the size that is left of it."""

    id: Name
    price: Price | None = None
    size: Size | None = None


class Print(MarketStep, frozen=True, tag="print"):
    """A trade between others: on another exchange, on this one, or at this one's opening."""

    price: Price
    size: Size = 1
    series: str | None = None
    where: Where = Where.AWAY


class Return(MarketStep, frozen=True, tag="return"):
    """A slow away market answers a routed order."""

    id: Name
    filled: Annotated[int, Meta(ge=0)] = 0


class Enable(MarketStep, frozen=True, tag="enable"):
    """A maker who hit his risk limit may quote again."""

    owner: Name


class Open(MarketStep, frozen=True, tag="open"):
    """The underlying has opened, or reopened. A stock opens on a trade at `price` or, with none, on a quote."""

    price: Price | None = None


class Close(MarketStep, frozen=True, tag="close"):
    """A stock's closing transaction."""

    price: Price


class Pause(MarketStep, frozen=True, tag="pause"):
    """A stock's trading pause, which ends with a reopening as a halt does."""


class Suspend(MarketStep, frozen=True, tag="suspend"):
    """A stock stays open, but its automatic execution stops."""


class Resume(MarketStep, frozen=True, tag="resume"):
    """A stock's automatic execution starts again."""


class LateOpen(MarketStep, frozen=True, tag="late-open"):
    """NYSE has not opened the underlying so many minutes after 9:30, and so many other exchanges have."""

    minutes: float
    exchanges: Annotated[int, Meta(ge=0)]


class Override(MarketStep, frozen=True, tag="override"):
    """The Trade Desk allows opening quotes this wide."""

    width: Price


class Halt(MarketStep, frozen=True, tag="halt"):
    pass


class EndOfDay(MarketStep, frozen=True, tag="end-of-day"):
    pass


class CorporateAction(MarketStep, frozen=True, tag="corporate-action"):
    pass


class Agreement(Struct, frozen=True):
    """What the parties agreed, so many minutes after being told of an error. With no price, a bust."""

    minutes: float
    price: Price | None = None


class Appeal(StrEnum):
    """What the Obvious Error Panel made of the Exchange's decision."""

    UPHELD = "upheld"
    OVERTURNED = "overturned"


class Review(MarketStep, frozen=True, tag="review"):
    """`by` claims that its buy or sell was an obvious error, so many minutes after it."""

    side: Side
    price: Price
    by: Account
    against: Account
    minutes: float
    opening: bool = False
    theoretical: Price | None = None  # the staff's figure, for when no other exchange quotes
    agreed: Agreement | None = None
    appeal: Appeal | None = None
    series: str | None = None


class Arrive(MarketStep, frozen=True, tag="ticket"):
    """A ticket that was marked `later` reaches the broker."""

    ticket: Name


class Amend(MarketStep, frozen=True, tag="amend"):
    """The client changes a ticket's limit, or its whole size."""

    ticket: Name
    limit: Net | None = None
    size: Size | None = None


class Withdraw(MarketStep, frozen=True, tag="withdraw"):
    """The client cancels what is left of a ticket."""

    ticket: Name


class Stock(MarketStep, frozen=True, tag="stock"):
    price: Price
    primary: bool = True


class Reprice(MarketStep, frozen=True, tag="reprice"):
    """The stock moves, and the screens with it."""

    stock: Price
    orders: tuple[Order, ...] = ()
    away: tuple[AwayQuote, ...] = ()


class CallAway(MarketStep, frozen=True, tag="call-away"):
    """The broker is needed at another post, so to stop is to leave this one."""

    broker: Name = THE_BROKER


class Bell(MarketStep, frozen=True, tag="bell"):
    """A shift's time is up."""


class Ask(BrokerStep, frozen=True, tag="ask"):
    official: bool = False
    series: str | None = None


class Respond(Step, frozen=True, tag="respond"):
    who: Name
    size: Size
    bid: Net | None = None
    offer: Net | None = None
    together: bool = False
    tied: bool = False
    account: Account | None = None
    series: str | None = None
    net: Net | None = None  # what the strategy's first ticket would pay him

    @property
    def manner(self) -> Manner:
        return Manner.TOGETHER if self.together else Manner.TIED if self.tied else Manner.ALONE

    def price(self, side: Side) -> int | None:
        return self.bid if side is Side.BUY else self.offer


class Pass(Step, frozen=True, tag="pass"):
    """A member says that he is not interested or, with `out`, takes back his bid and offer."""

    who: Name
    out: bool = False
    series: str | None = None


class Meet(Step, frozen=True, tag="meet"):
    """A member of the crowd trades with another whose price meets his, or with the book's Customers."""

    who: Name
    with_: Name = field(name="with")
    price: Net
    size: Size
    series: str | None = None
    side: Side = Side.SELL  # the one that `who` takes


class Wait(BrokerStep, frozen=True, tag="wait"):
    series: str | None = None


class Disclose(BrokerStep, frozen=True, tag="disclose"):
    ticket: Name
    as_: Disclosure = field(name="as")


class Show(BrokerStep, frozen=True, tag="show"):
    """Bid or offer for a ticket: for its whole balance, unless a size is given.

    Here and in a trade or a cross, a complex ticket's price is the net that it pays.
    """

    ticket: Name
    price: Net
    size: Size | None = None
    screen: bool = False  # have it disseminated


class TakeDown(BrokerStep, frozen=True, tag="take-down"):
    """Remove the broker's bid or offer, from the crowd and from the screen."""

    ticket: Name


class Trade(BrokerStep, frozen=True, tag="trade"):
    """Trade a ticket with a crowd member, another broker, the book, an away market or the error account."""

    ticket: Name
    with_: Name = field(name="with")
    price: Annotated[Net, unless_legs(0)]
    size: Size
    legs: dict[str, Price] = {}


class Cross(BrokerStep, frozen=True, tag="cross"):
    kind: CrossKind
    buy: Name
    sell: Name
    price: Annotated[Net, unless_legs(0)]
    size: Size
    legs: dict[str, Price] = {}


class Book(BrokerStep, frozen=True, tag="book"):
    """Send a ticket to the electronic market: by default its whole balance, as a Day order at its limit."""

    ticket: Name
    price: Price | None = None
    size: Size | None = None
    market: bool = False
    type: OrderType | None = None
    display: Size | None = None
    stop: Price | None = None
    gtc: bool = False


class Unbook(BrokerStep, frozen=True, tag="unbook"):
    """Cancel a ticket's electronic order. What is left is in the broker's hand again."""

    ticket: Name


class Rebook(BrokerStep, frozen=True, tag="rebook"):
    """Replace a ticket's electronic order with a new price, or a new size left."""

    ticket: Name
    price: Price | None = None
    size: Size | None = None


class Decline(BrokerStep, frozen=True, tag="decline"):
    """Refuse to cross the tickets, and stop."""

    reason: Reason


class Refuse(BrokerStep, frozen=True, tag="refuse"):
    """Hand what is left of one ticket back to its client."""

    ticket: Name
    reason: Ground


class StandBy(BrokerStep, frozen=True, tag="stand-by"):
    """Let time pass until there is news."""


class Finish(BrokerStep, frozen=True, tag="finish"):
    """Stop, leaving any balance working."""


SystemCommand = (
    QuoteAway | Print | Return | Enable | Open | LateOpen | Override | Halt | EndOfDay | CorporateAction | Review
)
DeskCommand = Arrive | Amend | Withdraw | Stock | Reprice | CallAway | Bell
EquitiesCommand = Close | Pause | Suspend | Resume
MarketCommand = Submit | Cancel | Replace | SystemCommand | DeskCommand | EquitiesCommand
CrowdCommand = Respond | Pass | Meet
TicketCommand = Disclose | Show | TakeDown | Trade | Cross | Book | Unbook | Rebook | Refuse
BrokerCommand = Ask | Wait | TicketCommand | StandBy | Decline | Finish
Command = MarketCommand | CrowdCommand | BrokerCommand


def verb(step: Step) -> str:
    """The step's `do`."""
    return str(step.__struct_config__.tag)
