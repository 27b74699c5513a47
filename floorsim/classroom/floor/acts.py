"""The instructor's interventions. Each is the same for every floor, and each floor works out its own steps from it."""

from typing import Literal

from floorsim.classroom.work.injections import Act, Injection
from floorsim.market.orders import Account, OrderType, Side
from floorsim.market.tickets import OrderTerm, Position


class FreeWords(Act, frozen=True, tag="words"):
    """Words that change nothing. The speaker is the Official, or a member by id or by name."""

    speaker: str
    text: str


class FloorTalk(Act, frozen=True, tag="talk"):
    """A line of the sandbox's language, such as "M1: 2.05 for 50" or "customer sells 20 at 2.10"."""

    line: str


class NewTicket(Act, frozen=True, tag="ticket"):
    """A ticket for the broker in the seat. Its limit is a price, one side of that floor's market, or none."""

    side: Side
    size: int
    limit: int | Literal["bid", "offer"] | None = None
    account: Account = Account.CUSTOMER
    type: OrderType | None = None
    solicited: bool = False
    holder: str = "DESK"
    series: str = ""  # by default the one that he is working, or a spread's first leg
    by_phone: bool = False  # its client rings, and the broker has its paperwork to do
    position: Position | None = None
    give_up: str | None = None
    omits: tuple[OrderTerm, ...] = ()
    asks_market: bool = False


class StockMove(Act, frozen=True, tag="stock"):
    """The stock trades at a price in cents or, if the move is `relative`, that far from its last."""

    cents: int
    relative: bool = False


class TradingHalt(Act, frozen=True, tag="halt"):
    """Trading halts in every series."""


class Reopening(Act, frozen=True, tag="reopen"):
    """Trading starts again."""


Intervention = Injection | FreeWords | FloorTalk | NewTicket | StockMove | TradingHalt | Reopening
