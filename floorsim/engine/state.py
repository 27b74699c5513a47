"""The floor's state, and the questions that rules ask of it."""

import copy
from collections.abc import Iterable
from typing import Self

from msgspec import Struct, structs

from floorsim.engine.electronic.allocation import Pool
from floorsim.engine.events import Rank
from floorsim.engine.pit import Pit, Role
from floorsim.engine.rules import Reading
from floorsim.engine.terms import Terms
from floorsim.market.orders import Market, Side, Ticket, best
from floorsim.market.prices import Ticks
from floorsim.market.series import Series


class Fill(Struct, frozen=True):
    """Contracts done for a ticket. `rank` is None where the other party is a ticket it was crossed with."""

    party: str
    price: int
    size: int
    rank: Rank | None


class FloorState:
    def __init__(
        self,
        series: dict[str, str],
        crowd: dict[str, Role],
        tickets: Iterable[Ticket],
        ticks: Ticks = Ticks.STANDARD,
        reading: Reading = Reading(),  # noqa: B008 (frozen)
        terms: Terms = Terms(),  # noqa: B008 (frozen)
        pool: Pool = Pool(),  # noqa: B008 (frozen)
    ) -> None:
        self.series = {key: Series(key, name) for key, name in series.items()}
        self.first, self.listed = next(iter(series)), tuple(self.series.values())
        self.pits = {key: Pit() for key in series}
        self.crowd = crowd
        self.tickets = {t.id: structs.replace(t, series=self.key(t.series)) for t in tickets}
        self.ticks = ticks
        self.reading = reading
        self.terms, self.pool = terms, pool
        # The risk limit: each maker's recent trades in milliseconds, who has hit it, and whose bulk cancel is due.
        self.counters: dict[str, tuple[int, ...]] = {}
        self.disabled: frozenset[str] = frozenset()
        self.tripped: tuple[str, ...] = ()
        self.fills: dict[str, tuple[Fill, ...]] = dict.fromkeys(self.tickets, ())
        self.booked: frozenset[str] = frozenset()  # tickets sent to the electronic market, and not called back
        # Tickets and prices at which the crowd was handed contracts that the firm could have kept.
        self.ceded: frozenset[tuple[str, int]] = frozenset()
        self.current = self.key(next((ticket.series for ticket in self.tickets.values()), None))
        self.finished = False
        self.now = 0  # steps taken
        self.clock: float = 0  # seconds

    def fork(self, *, hidden: bool = True) -> Self:
        """An independent floor; without `hidden`, one with only what the broker can see."""
        twin = copy.copy(self)
        twin.series = {key: series.copy(hidden=hidden, mine=self.booked) for key, series in self.series.items()}
        twin.listed = tuple(twin.series.values())
        twin.pits = {key: pit.copy() for key, pit in self.pits.items()}
        twin.fills, twin.counters = dict(self.fills), dict(self.counters)
        return twin

    def key(self, series: str | None) -> str:
        """A series' key; an order or a ticket that names none is in the first."""
        return self.first if series is None else series

    def series_of(self, ticket: Ticket) -> Series:
        return self.series[self.key(ticket.series)]

    def pit_of(self, ticket: Ticket) -> Pit:
        return self.pits[self.key(ticket.series)]

    def filled(self, ticket: Ticket) -> int:
        return sum(fill.size for fill in self.fills[ticket.id])

    def balance(self, ticket: Ticket) -> int:
        """What the broker still holds of a ticket."""
        return ticket.size - self.filled(ticket) - self.in_book(ticket)

    def in_book(self, ticket: Ticket) -> int:
        """What is working of a ticket in the electronic market."""
        return self.series_of(ticket).left(ticket.id) if ticket.id in self.booked else 0

    def held(self) -> dict[Ticket, int]:
        """Every ticket, with its balance."""
        return {ticket: self.balance(ticket) for ticket in self.tickets.values()}

    def working(self) -> list[Ticket]:
        return [ticket for ticket in self.tickets.values() if self.balance(ticket)]

    def best_market(self, series: str) -> Market:
        """The best bid and offer anywhere: book, away or crowd."""
        nbbo, crowd = self.series[series].nbbo(), self.pits[series].market()
        return Market(*(best(side, nbbo.price(side), crowd.price(side)) for side in Side))
