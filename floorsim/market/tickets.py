"""The orders that a floor broker holds."""

from enum import StrEnum
from typing import Annotated, Literal

from msgspec import Meta, Struct, structs

from floorsim.market.orders import CUSTOMER, Account, Name, OrderType, Side
from floorsim.market.prices import MAX_SIZE, Net, Price, Size, dollars, net_text

MOST_LEGS = 4
TICKET_TYPES = (OrderType.AON, OrderType.FOK, OrderType.IOC)
TRADE_OUT_PREFIX = "ERR"  # with a number, the id of an order that closes a position in the error account
THE_BROKER = "the broker"  # the default holder of a ticket; in a drill, the trainee


def unless_legs(default: object) -> Meta:
    """Mark a field that a file may omit when it gives `legs`. The field then takes `default`."""
    return Meta(extra={"unless_legs": default})


class Leg(Struct, frozen=True, omit_defaults=True):
    """One series of a complex order, with its side and its contracts per spread."""

    series: str
    side: Side
    ratio: Annotated[int, Meta(ge=1, le=20)] = 1

    @property
    def weight(self) -> int:
        """What a cent on this leg adds to the net that its holder pays."""
        return self.ratio if self.side is Side.BUY else -self.ratio


def opposite_legs(legs: tuple[Leg, ...]) -> tuple[Leg, ...]:
    """The legs as the other party to the trade holds them."""
    return tuple(Leg(leg.series, leg.side.other, leg.ratio) for leg in legs)


class Client(StrEnum):
    """Who handed the order to the broker."""

    ATP_HOLDER = "atp-holder"
    BANK = "bank"
    TRUST_COMPANY = "trust-company"
    INSURANCE_COMPANY = "insurance-company"
    INVESTMENT_TRUST = "investment-trust"
    STATE = "state"
    COLLEGE = "nonprofit-college"
    PENSION_PLAN = "pension-plan"
    COMPANY = "company"
    PERSON = "person"

    @property
    def label(self) -> str:
        irregular = {Client.ATP_HOLDER: "ATP Holder", Client.PERSON: "individual", Client.STATE: "state treasury"}
        words = irregular.get(self, self.replace("-", " "))
        takes_an = self in (Client.ATP_HOLDER, Client.INSURANCE_COMPANY, Client.INVESTMENT_TRUST, Client.PERSON)
        return f"an {words}" if takes_an else f"a {words}"


class Via(StrEnum):
    """How an order reaches a broker who has its paperwork to do."""

    PHONE = "phone"  # he writes its ticket, reads it back and records it
    BOOTH = "booth"  # it comes written and recorded


class Position(StrEnum):
    """Whether an order opens a position or closes one."""

    OPEN = "open"
    CLOSE = "close"


class OrderTerm(StrEnum):
    """One thing that a client may say of his order."""

    SIDE = "side"
    SIZE = "size"
    SERIES = "series"
    PRICE = "price"
    CONTINGENCY = "contingency"
    DISCRETION = "discretion"
    ACCOUNT = "account"
    POSITION = "position"
    SOLICITED = "solicited"
    GIVE_UP = "give-up"

    @property
    def label(self) -> str:
        irregular = {OrderTerm.POSITION: "mark for opening or closing", OrderTerm.GIVE_UP: "firm given up"}
        return irregular.get(self, self.value)


class Meant(Struct, frozen=True, omit_defaults=True):
    """The terms of a client's true order that the booth wrote wrongly on his ticket."""

    side: Side | None = None
    size: Size | None = None
    limit: Price | None = None
    series: str | None = None


class BoothFill(Struct, frozen=True):
    """What the booth did of an order in the book, at a price that is so much worse than the theoretical price."""

    size: Size
    beyond: Price


class AdjustmentWish(Struct, frozen=True, omit_defaults=True):
    """The other side's wish for a price that is so much worse for the client or, below zero, better."""

    worse_by: Net
    client_agrees: bool = False


class Ticket(Struct, frozen=True, omit_defaults=True, cache_hash=True):
    """An order in a floor broker's hand. With no limit it is a market order.

    A file gives a complex ticket's limit as the net that the ticket pays. On the floor, the ticket buys or sells a
    strategy: `series` is the strategy's key, and `limit` is its price. On the floor, `limit` also includes the
    discretion. See `strategies.place_tickets`.
    """

    id: Name
    side: Annotated[Side, unless_legs(Side.BUY)]
    size: Size
    limit: Net | None = None
    account: Account = Account.CUSTOMER
    holder: Name | None = None  # the ATP Holder that sent it
    solicited: bool = False
    series: str | None = None
    legs: tuple[Leg, ...] = ()
    at_risk: bool = False  # the ATP Holder asks for an at-risk cross, and so waives a facilitation's 40%
    type: OrderType | None = None
    stock_above: Price | None = None  # the order is good only with the stock at or above this price
    stock_below: Price | None = None
    cancels: Name | None = None  # the other ticket of a one-cancels-the-other pair
    discretion: Price = 0
    choose: Literal["side", "series"] | None = None  # what the client leaves to the broker
    client: Client = Client.ATP_HOLDER
    assets: Annotated[int, Meta(ge=0)] = 0  # the client's, in dollars
    posted: bool = False  # the broker starts with its limit on the screen
    later: bool = False  # it reaches the broker in a later step, and not at the start
    size_discretion: Annotated[int, Meta(ge=0, le=MAX_SIZE)] = 0  # how much of `size` the broker may leave undone
    broker: Name = THE_BROKER
    via: Via | None = None  # with none, the booth sees to all of its paperwork
    position: Position | None = None
    give_up: Name | None = None  # the clearing firm
    omits: tuple[OrderTerm, ...] = ()  # what a client on the telephone leaves out until he is asked
    asks_market: bool = False  # he wants a market before he gives the order
    hurried: bool = False  # he hangs up on the read-back
    meant: Meant | None = None
    done: BoothFill | None = None
    dispute: AdjustmentWish | None = None
    # The client wants his stock hedge done before the crowd hears the order: for so many contracts at a time.
    hedge: Annotated[int, Meta(ge=0, le=MAX_SIZE)] = 0
    ring_round: bool = False  # the client wants the broker to ring round for whatever the floor leaves

    @property
    def in_hand(self) -> "Ticket":
        """The ticket without what its broker has yet to find out."""
        return structs.replace(self, hurried=False, meant=None, done=None, dispute=None) if self.via else self

    @property
    def is_customer(self) -> bool:
        return self.account is CUSTOMER

    @property
    def all_or_none(self) -> bool:
        return self.type in (OrderType.AON, OrderType.FOK)

    @property
    def immediate(self) -> bool:
        return self.type in (OrderType.IOC, OrderType.FOK)

    @property
    def stated(self) -> int | None:
        """The limit without the discretion."""
        return None if self.limit is None else self.limit + self.side.rank(self.discretion)

    @property
    def on_stock(self) -> bool:
        """Whether the order is contingent on the stock's price."""
        return self.stock_above is not None or self.stock_below is not None

    @property
    def condition(self) -> str:
        """The condition on the stock, in words. It is empty if there is none."""
        bounds = {"above": self.stock_above, "below": self.stock_below}
        return ", ".join(f"stock at or {way} {dollars(price)}" for way, price in bounds.items() if price is not None)

    @property
    def contingency(self) -> str:
        """The order type and the condition on the stock, in words. It is empty for a plain order."""
        return ", ".join(filter(None, (self.type.label if self.type else "", self.condition)))

    def accepts(self, price: int) -> bool:
        return self.side.within(price, self.limit)

    def pays(self, price: int) -> int:
        """Convert a strategy's price to the net that this ticket pays, or back. A single series' price is unchanged."""
        return -price if self.legs and self.side is Side.SELL else price

    def priced(self, price: int) -> str:
        """A price in words: dollars or, for a complex ticket, its net debit or credit."""
        return net_text(self.pays(price)) if self.legs else dollars(price)

    def opposes(self, other: "Ticket") -> bool:
        return self.side is not other.side and self.series == other.series

    def same_side(self, other: "Ticket") -> bool:
        return self.side is other.side and self.series == other.series

    def from_holder_of(self, order: "Ticket") -> bool:
        """Whether this is an opposite order of the ATP Holder whose Customer sent `order`."""
        return (
            order.is_customer
            and not self.is_customer
            and self.opposes(order)
            and (self.holder or "").casefold() == (order.holder or "").casefold()
        )

    def facilitates(self, order: "Ticket") -> bool:
        """Whether this is a firm order that takes the other side of its own Customer's `order`."""
        return self.account is Account.FIRM and self.from_holder_of(order)
