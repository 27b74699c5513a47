"""How far a ticket has come in its life outside the crowd, from the client's call to the report."""

from enum import StrEnum

from msgspec import Struct

from floorsim.engine.commands import Chasing
from floorsim.engine.state.corrections import FillFacts
from floorsim.engine.state.solicitation import RoundOfCalls
from floorsim.market.tickets import OrderTerm, Ticket


class Hedging(StrEnum):
    """What has come of a client's wish to have his stock done first."""

    DONE = "done"
    DECLINED = "declined"
    PASSED = "passed"  # the crowd has heard the order without it


class Paperwork(Struct, frozen=True):
    """`order` is what the client wants. The ticket in the broker's hand is what he wrote, and may differ."""

    order: Ticket
    received: float  # the time on the clock at which the telephone rang, or the ticket came
    ringing: bool = False
    rang_at: int = 0  # the step at which the telephone rang
    wants_market: bool = False  # the client will give his order once he has had a market
    told: frozenset[OrderTerm] = frozenset()
    read_back: bool = False  # as it is now written
    contradicted: bool = False  # its client said no to that read-back
    slips: frozenset[OrderTerm] = frozenset()  # the terms that he has had to correct, though he had been clear
    recorded: bool = False
    represented: bool = False  # the crowd has heard its size and its price
    chased: Chasing | None = None  # what the client is waiting to hear about
    fill_told: int = 0  # contracts
    reported: frozenset[int] = frozenset()  # the places of those of its fills
    charged: frozenset[str] = frozenset()  # the ids of the rules for which one lapse has been called already
    rounds: tuple[RoundOfCalls, ...] = ()  # of calls for its other side
    hedging: Hedging | None = None
    facts: tuple[FillFacts, ...] = ()  # of each of its fills
    error_found: bool = False  # the broker has been told that it is wrong, and bad fills are still on it
    corrected_at: int = 0  # the step at which it was last corrected, or lost a fill to a bust
    fill_changed: bool = False  # by a bust or an adjustment, since the client was given it
    disputed: bool = False  # the other side has asked for an adjustment

    @property
    def bad(self) -> int:
        """The contracts on the ticket that are against the client's order."""
        return sum(each.bad for each in self.facts)

    @property
    def has_order(self) -> bool:
        """Whether the client has given his order."""
        return not (self.ringing or self.wants_market)
