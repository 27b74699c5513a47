"""What happened on the floor, and the referee's rulings on it."""

from collections.abc import Iterable
from enum import StrEnum

from msgspec import Struct

from floorsim.engine.arithmetic.allocation import Division
from floorsim.engine.arithmetic.opening_auction import OpeningAuction
from floorsim.engine.arithmetic.shares import Allocation
from floorsim.engine.arithmetic.stock_auction import Pairing
from floorsim.engine.arithmetic.workings import standing_of
from floorsim.engine.commands import CrossKind, Disclosure, Ground, Reason, Respond, Where
from floorsim.engine.desk_events import DeskEvent
from floorsim.engine.quote_life import Lapse
from floorsim.engine.rules import Rule, Standing
from floorsim.market.orders import AwayQuote, Market, Order, Side


class PassedOver(Struct, frozen=True):
    """A bid or an offer in the crowd that should have traded first, for its better price or for its earlier place."""

    party: str
    side: Side
    price: int
    is_better: bool


class Ruling(Struct, frozen=True):
    """A rule applied to the numbers of one moment.

    `finding` says what happened. The arithmetic is either `sums`, already in words, or `workings`, an allocation that
    `arithmetic.workings.explain` can put into words.
    """

    rule: Rule
    finding: str
    workings: Allocation | None = None
    misconception: str = ""  # the mistaken idea that would give the trainee's wrong number
    sums: tuple[str, ...] = ()
    rests_on: Standing = Standing.TEXT  # the weakest reading, other than its rule's, on which the result depends
    passed_over: PassedOver | None = None

    @property
    def standing(self) -> Standing:
        """The weakest standing among its rule, the readings that it rests on, and its arithmetic."""
        arithmetic = standing_of(self.workings) if self.workings else Standing.TEXT
        return Standing.weakest(self.rule.standing, self.rests_on, arithmetic)


def house_if(turns_on_a_house_reading: bool) -> Standing:
    """HOUSE if another reading of the documents would change a ruling's result, and otherwise TEXT."""
    return Standing.HOUSE if turns_on_a_house_reading else Standing.TEXT


Verdict = tuple[list[Ruling], Ruling | None]  # the rules that a step breaks, or else the ruling that upholds it


class Rank(StrEnum):
    """The class of priority that the resting side of a trade had."""

    BOOK_CUSTOMER = "book-customer"
    CROWD = "crowd"
    POSTED = "posted"  # a floor broker's bid or offer on the screen
    BOOK_DEALER = "book-dealer"
    DISPLAYED = "displayed"  # in a stock's book, where no account has priority
    WORKING = "working"
    TRACKING = "tracking"
    AWAY = "away"
    AUCTION = "auction"
    ERROR_ACCOUNT = "error-account"


class Asked(Struct, frozen=True):
    series: str
    official: bool


class Responded(Struct, frozen=True):
    series: str
    response: Respond


class Passed(Struct, frozen=True):
    series: str
    who: str
    out: bool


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


class Traded(Struct, frozen=True, gc=False):
    series: str
    buyer: str
    seller: str
    price: int
    size: int
    rank: Rank


class TradedHidden(Traded, frozen=True, gc=False):
    """A trade with an order in the Working Order File."""

    rests_on: Standing  # for the ruling that explains it


class Crossed(Struct, frozen=True):
    series: str
    buyer: str
    seller: str
    price: int
    size: int
    kind: CrossKind


class LegTraded(Struct, frozen=True):
    """One leg of a complex trade or cross. It follows the event for the whole strategy."""

    series: str
    buyer: str
    seller: str
    price: int
    size: int
    rank: Rank | None


class Upheld(Struct, frozen=True):
    """The broker's trade or cross was lawful, for this reason."""

    ruling: Ruling


class Breached(Struct, frozen=True):
    who: str
    series: str
    ruling: Ruling
    ticket: str = ""  # the order that it concerns, where the step need not name that order


class Arrived(Struct, frozen=True, gc=False):
    """`size` contracts of an electronic order have met a price within its limit. Their trades follow."""

    order: Order
    size: int


class Divided(Struct, frozen=True):
    """The non-Customers at a price have shared an incoming order. Their trades follow."""

    price: int
    division: Division


class Routed(Struct, frozen=True):
    """Contracts have gone to an away market that will answer later."""

    id: str
    market: str
    price: int
    size: int


class Rested(Struct, frozen=True, gc=False):
    """An order is in the book at a price or, with none, is waiting beside it."""

    series: str
    order: Order
    size: int
    price: int | None


class Queued(Rested, frozen=True, gc=False):
    """An order rests without trying to trade, because the series has not opened or is halted."""


class Cancelled(Struct, frozen=True, gc=False):
    id: str
    size: int
    rule: Rule
    rests_on: Standing = Standing.TEXT  # for the ruling that explains it


class Noted(Struct, frozen=True):
    """The electronic market applied a rule that made no trade."""

    ruling: Ruling
    passed_over: str | None = None  # the id of an undisplayed order that was skipped


class Printed(Struct, frozen=True):
    """The tape reported a trade between others."""

    series: str
    price: int
    size: int
    where: Where = Where.AWAY


class Auctioned(Struct, frozen=True):
    """A series tried to open. If it did, the auction's trades follow."""

    series: str
    auction: OpeningAuction


class Paired(Struct, frozen=True):
    """A stock opened or closed at a price. The trades follow."""

    pairing: Pairing


class Rejected(Struct, frozen=True):
    """The equities desk rejected a whole order."""

    id: str
    ruling: Ruling


class Outcome(StrEnum):
    """What becomes of a trade that was claimed to be an obvious error."""

    STANDS = "stands"
    LATE = "late"
    ADJUST = "adjust"
    BUST = "bust"


class Reviewed(Struct, frozen=True):
    """The Exchange ruled on a claim of obvious error. `price` is the adjusted price, and `fee` is in cents."""

    outcome: Outcome
    price: int | None
    fee: int
    rulings: tuple[Ruling, ...]


class AwayMoved(Struct, frozen=True):
    series: str
    quote: AwayQuote


class Booked(Struct, frozen=True):
    ticket: str
    size: int


class TicketArrived(Struct, frozen=True):
    ticket: str


class TicketAmended(Struct, frozen=True):
    """The client has changed a ticket's whole size, its limit, or both."""

    ticket: str
    size: int | None
    limit: int | None
    unbooked: bool  # the booth has pulled it from the book


class TicketCancelled(Struct, frozen=True):
    ticket: str
    left: int


class TurnEnded(Struct, frozen=True):
    """A fill-or-kill or an immediate-or-cancel order has had its turn, and what is left of it is closed."""

    ticket: str
    left: int


class QuoteLapsed(Struct, frozen=True):
    """The quote that the crowd gave a broker is no longer in effect. `why` gives the figures."""

    broker: str
    series: str
    lapse: Lapse
    why: str


class StockTraded(Struct, frozen=True):
    price: int
    primary: bool


class CalledAway(Struct, frozen=True):
    broker: str


class Relieved(Struct, frozen=True):
    """A shift's time is up, and with `close` so is the trading day's."""

    close: bool = False


class NewsBroke(Struct, frozen=True):
    """News has come out, and left the stock at this price."""

    text: str
    stock: int | None


class Walked(Struct, frozen=True):
    broker: str
    post: int


class TimePassed(Struct, frozen=True):
    pass


class Repriced(Struct, frozen=True):
    stock: int


class TakenDown(Struct, frozen=True):
    ticket: str


class HandedBack(Struct, frozen=True):
    ticket: str
    reason: Ground


class Refused(Struct, frozen=True):
    """The command could not be carried out. Nothing changed, and no rule was broken."""

    why: str


class Finished(Struct, frozen=True):
    declined: Reason | None = None


Execution = Traded | Crossed
News = (
    TicketArrived | TicketAmended | TicketCancelled | TurnEnded | StockTraded | CalledAway | Relieved | QuoteLapsed
    | NewsBroke
)  # fmt: skip
Event = (
    Asked | Responded | Waited | Disclosed | Shown | Traded | Crossed | Upheld | Breached
    | Arrived | Divided | Routed | Rested | Cancelled | Noted | Printed | Auctioned | Reviewed | Paired | Rejected
    | DeskEvent | Passed | LegTraded | News | Repriced | TakenDown | HandedBack
    | TimePassed | Walked | AwayMoved | Booked | Refused | Finished
)  # fmt: skip


def breaches(who: str, series: str, rulings: Iterable[Ruling], ticket: str = "") -> list[Event]:
    return [Breached(who, series, ruling, ticket) for ruling in rulings]
