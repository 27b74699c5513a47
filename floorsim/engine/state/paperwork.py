"""How far a ticket has come in its life outside the crowd, from the client's call to the report."""

from msgspec import Struct

from floorsim.engine.commands import Chasing
from floorsim.market.tickets import OrderTerm, Ticket


class Paperwork(Struct, frozen=True):
    """`order` is what the client wants. The ticket in the broker's hand is what he wrote, and may differ."""

    order: Ticket
    received: float  # the time on the clock at which the telephone rang, or the ticket came
    ringing: bool = False
    wants_market: bool = False  # the client will give his order once he has had a market
    told: frozenset[OrderTerm] = frozenset()
    read_back: bool = False  # as it is now written
    recorded: bool = False
    represented: bool = False  # the crowd has heard its size and its price
    chased: Chasing | None = None  # what the client is waiting to hear about
    fill_told: int = 0  # contracts
    reported: frozenset[int] = frozenset()  # the places of those of its fills
    charged: frozenset[str] = frozenset()  # the ids of the rules for which one lapse has been called already

    @property
    def has_order(self) -> bool:
        """Whether the client has given his order."""
        return not (self.ringing or self.wants_market)
