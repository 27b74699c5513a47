"""The commands that bring a broker news from his clients, his booth and the stock's tape."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta

from floorsim.engine.commands.families import ClientCommand
from floorsim.market.orders import AwayQuote, Name, Order
from floorsim.market.posts import PostNumber
from floorsim.market.prices import Net, Price, Size
from floorsim.market.tickets import THE_BROKER


class Arrive(ClientCommand, frozen=True, tag="ticket"):
    """A ticket that was marked `later` reaches the broker."""

    ticket: Name


class Amend(ClientCommand, frozen=True, tag="amend"):
    """The client changes a ticket's limit, or its whole size."""

    ticket: Name
    limit: Net | None = None
    size: Size | None = None


class Withdraw(ClientCommand, frozen=True, tag="withdraw"):
    """The client cancels what is left of a ticket."""

    ticket: Name


class Chasing(StrEnum):
    """What a client wants to hear of his order."""

    PROGRESS = "progress"
    ANNOUNCED = "announced"
    CANCEL = "cancel"  # whether his cancellation was in time


class Chase(ClientCommand, frozen=True, tag="chase"):
    """A client calls to hear how his order stands. Only a broker who has its paperwork owes him an answer."""

    ticket: Name
    about: Chasing = Chasing.PROGRESS


class Urge(ClientCommand, frozen=True, tag="urge"):
    """A client presses his broker, in his own words. They change nothing of his order, and he is owed no answer."""

    ticket: Name
    says: Annotated[str, Meta(min_length=1, max_length=300)]


class Stock(ClientCommand, frozen=True, tag="stock"):
    """The stock trades, in its primary market or elsewhere."""

    price: Price
    primary: bool = True
    post: PostNumber | None = None  # here and below: by default, the post at which the trainee stands


class Headline(ClientCommand, frozen=True, tag="news"):
    """News comes out, and the stock jumps by `move`. On a live floor the screens follow at the market's next move."""

    text: Annotated[str, Meta(min_length=1, max_length=200)]
    move: Net = 0
    post: PostNumber | None = None


class Reprice(ClientCommand, frozen=True, tag="reprice"):
    """The stock moves, and the screens with it."""

    stock: Price
    orders: tuple[Order, ...] = ()
    away: tuple[AwayQuote, ...] = ()
    post: PostNumber | None = None


class CallAway(ClientCommand, frozen=True, tag="call-away"):
    """The broker is needed at another post, so to stop is to leave this one."""

    broker: Name = THE_BROKER


class EndOfShift(ClientCommand, frozen=True, tag="bell"):
    """A shift's time is up. With `close` the market closes too, and what is left of every ticket expires."""

    close: bool = False


class Clock(ClientCommand, frozen=True, tag="clock"):
    """Only time passes. In real time, a limit that has run out is called at this step and not at the broker's next."""
