"""What happens at a broker's desk. Only the broker who holds the ticket hears of it."""

from msgspec import Struct

from floorsim.engine.commands import Chasing
from floorsim.market.tickets import OrderTerm


class DeskEvent(Struct, frozen=True):
    ticket: str


class PhoneRang(DeskEvent, frozen=True):
    pass


class MarketWanted(DeskEvent, frozen=True):
    """The client asks for a market in the order's series, and tells nothing else yet."""


class MarketGiven(DeskEvent, frozen=True):
    pass


class OrderGiven(DeskEvent, frozen=True):
    """The client gives his order, or says it again, with these of its terms."""

    terms: tuple[OrderTerm, ...]


class TermGiven(DeskEvent, frozen=True):
    term: OrderTerm


class TicketWritten(DeskEvent, frozen=True):
    pass


class TicketReadBack(DeskEvent, frozen=True):
    """The client has heard his ticket, and corrects these terms."""

    corrected: tuple[OrderTerm, ...]


class TicketRecorded(DeskEvent, frozen=True):
    pass


class ClientChased(DeskEvent, frozen=True):
    about: Chasing


class ToldAnnounced(DeskEvent, frozen=True):
    pass


class ToldFill(DeskEvent, frozen=True):
    size: int


class TradeReported(DeskEvent, frozen=True):
    size: int
    price: int
