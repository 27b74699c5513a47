"""What happens at a broker's desk. Only the broker who holds the ticket hears of it."""

from msgspec import Struct

from floorsim.engine.commands import Chasing
from floorsim.market.orders import Side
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


class OrderChanged(DeskEvent, frozen=True):
    """The client changes these terms of an order whose ticket is not yet written."""

    terms: tuple[OrderTerm, ...]


class TicketWritten(DeskEvent, frozen=True):
    pass


class TicketReadBack(DeskEvent, frozen=True):
    """The client has heard his ticket, and corrects these terms."""

    corrected: tuple[OrderTerm, ...]


class TicketRecorded(DeskEvent, frozen=True):
    pass


class ClientChased(DeskEvent, frozen=True):
    about: Chasing


class ClientUrged(DeskEvent, frozen=True):
    says: str


class ToldAnnounced(DeskEvent, frozen=True):
    pass


class ToldFill(DeskEvent, frozen=True):
    size: int


class TradeReported(DeskEvent, frozen=True):
    size: int
    price: int


class ClientHungUp(DeskEvent, frozen=True):
    """A client in a hurry has not stayed to hear his ticket read back."""


class ErrorFound(DeskEvent, frozen=True):
    """The client says that his order was otherwise in these terms."""

    terms: tuple[OrderTerm, ...]


class MovedToErrorAccount(DeskEvent, frozen=True):
    size: int


class TradeOutOrdered(DeskEvent, frozen=True):
    """The broker holds this ticket to close the error account's position, which is below zero if it is short."""

    position: int


class TicketCorrected(DeskEvent, frozen=True):
    """The ticket in the broker's hand is now the client's true order."""


class FilledAtBooth(DeskEvent, frozen=True):
    size: int
    price: int


class ClaimDenied(DeskEvent, frozen=True):
    size: int
    price: int
    late: bool


class FillBusted(DeskEvent, frozen=True):
    size: int
    price: int


class FillAdjusted(DeskEvent, frozen=True):
    size: int
    price: int
    new_price: int


class AdjustmentAsked(DeskEvent, frozen=True):
    member: str
    size: int
    price: int
    new_price: int


class ConsentAnswered(DeskEvent, frozen=True):
    agrees: bool


class AdjustmentRefused(DeskEvent, frozen=True):
    member: str


class FirmAgreed(DeskEvent, frozen=True):
    """A firm that was rung takes the other side of the ticket. Its own order, `contra`, reaches the broker unmarked."""

    firm: str
    contra: str
    side: Side
    size: int
    price: int


class FirmNamedPrice(DeskEvent, frozen=True):
    firm: str
    side: Side
    price: int


class FirmDeclined(DeskEvent, frozen=True):
    firm: str


class NobodyFound(DeskEvent, frozen=True):
    """The broker rang round, and reached no firm that trades the series."""


class FirmReleased(DeskEvent, frozen=True):
    """What is left of a solicited order ends with the order that it came to meet."""


class TicketMarked(DeskEvent, frozen=True):
    pass


class HedgeWanted(DeskEvent, frozen=True):
    pass


class StockHedged(DeskEvent, frozen=True):
    size: int  # contracts


class HedgeDeclined(DeskEvent, frozen=True):
    pass
