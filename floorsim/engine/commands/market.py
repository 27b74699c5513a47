"""The commands of the electronic market: orders, other exchanges, and the exchange's own system."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta, Struct

from floorsim.engine.commands.families import INLINE, OrderCommand, SystemCommand
from floorsim.market.orders import Account, AwayQuote, Name, Order, Side
from floorsim.market.posts import PostNumber
from floorsim.market.prices import Price, Size


class Submit(OrderCommand, frozen=True, tag="order"):
    """An order or a quote reaches the electronic market."""

    order: Annotated[Order, INLINE]

    @property
    def who(self) -> str:
        return self.order.party


class Cancel(OrderCommand, frozen=True, tag="cancel"):
    """What is left of an order is cancelled."""

    id: Name


class Replace(OrderCommand, frozen=True, tag="replace"):
    """A live order gets a new price, or a new size left."""

    id: Name
    price: Price | None = None
    size: Size | None = None


class QuoteAway(SystemCommand, frozen=True, tag="away"):
    """Another exchange changes its quote."""

    quote: Annotated[AwayQuote, INLINE]

    @property
    def who(self) -> str:
        return self.quote.id


class Where(StrEnum):
    """Where a trade between others printed."""

    AWAY = "away"
    HERE = "here"
    OPENING = "opening"


class Print(SystemCommand, frozen=True, tag="print"):
    """A trade between others: on another exchange, on this one, or at this one's opening."""

    price: Price
    size: Size = 1
    series: str | None = None
    where: Where = Where.AWAY


class Return(SystemCommand, frozen=True, tag="return"):
    """A slow away market answers a routed order."""

    id: Name
    filled: Annotated[int, Meta(ge=0)] = 0


class Enable(SystemCommand, frozen=True, tag="enable"):
    """A maker who hit his risk limit may quote again."""

    owner: Name


class Open(SystemCommand, frozen=True, tag="open"):
    """The underlying has opened, or reopened. A stock opens on a trade at `price` or, with none, on a quote."""

    price: Price | None = None
    post: PostNumber | None = None  # by default, every post


class LateOpen(SystemCommand, frozen=True, tag="late-open"):
    """NYSE has not opened the underlying so many minutes after 9:30, and so many other exchanges have."""

    minutes: float
    exchanges: Annotated[int, Meta(ge=0)]


class Override(SystemCommand, frozen=True, tag="override"):
    """The Trade Desk allows opening quotes this wide."""

    width: Price


class Halt(SystemCommand, frozen=True, tag="halt"):
    """Trading halts until the next opening."""

    post: PostNumber | None = None  # by default, every post


class EndOfDay(SystemCommand, frozen=True, tag="end-of-day"):
    """The trading day ends, and Day orders expire."""


class CorporateAction(SystemCommand, frozen=True, tag="corporate-action"):
    """A corporate action changes the contract's terms, which cancels GTC orders."""


class Agreement(Struct, frozen=True):
    """What the parties agreed, so many minutes after being told of an error. With no price, a bust."""

    minutes: float
    price: Price | None = None


class Appeal(StrEnum):
    """What the Obvious Error Panel made of the Exchange's decision."""

    UPHELD = "upheld"
    OVERTURNED = "overturned"


class Review(SystemCommand, frozen=True, tag="review"):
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
