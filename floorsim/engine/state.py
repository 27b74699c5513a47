"""The floor's state, and the questions that rules ask of it."""

from collections.abc import Iterable
from typing import Self

from msgspec import Struct

from floorsim.engine.electronic.allocation import Pool
from floorsim.engine.events import Rank
from floorsim.engine.pit import Pit, Role, Voice
from floorsim.engine.rules import Reading
from floorsim.engine.terms import Terms
from floorsim.market import strategies
from floorsim.market.book import shown_size
from floorsim.market.orders import Market, Side, best
from floorsim.market.prices import Ticks
from floorsim.market.series import Series
from floorsim.market.tickets import Ticket


class Fill(Struct, frozen=True):
    """Contracts done for a ticket. `rank` is None where the other party is a ticket it was crossed with."""

    party: str
    price: int
    size: int
    rank: Rank | None
    voice: Voice | None = None  # a crowd member's bid or offer, as it stood


class Debt(Struct, frozen=True):
    """Contracts owed to a ticket after a print-through."""

    price: int
    size: int
    why: str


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
        placed, listed = strategies.place(tickets, series)
        self.series = {key: Series(key, name) for key, name in series.items()}
        self.series |= {key: Series(key, strategies.name(legs, series), legs) for key, legs in listed.items()}
        self.first, self.listed = next(iter(series)), tuple(self.series.values())
        self.pits = {key: Pit() for key in self.series}
        self.crowd = crowd
        # Forks share what follows, but for `counters` and `fills`, so it is replaced and never changed in place.
        self.tickets = {ticket.id: ticket for ticket in placed if not ticket.later}
        self.coming = {ticket.id: ticket for ticket in placed if ticket.later}
        self.arrived: tuple[str, ...] = ()
        self.closed: dict[str, str] = {}  # tickets for which nothing more may be done, and why
        self.owed: dict[str, tuple[Debt, ...]] = {}
        self.posted = frozenset(ticket.id for ticket in placed if ticket.posted and not ticket.later)
        self.stock: int | None = None  # its last price in the primary market
        self.shift = False  # more tickets may come
        self.called_away = False
        self.ticks = ticks
        self.reading = reading
        self.terms, self.pool = terms, pool
        # The risk limit: each maker's recent trades in milliseconds, who has hit it, and whose bulk cancel is due.
        self.counters: dict[str, tuple[int, ...]] = {}
        self.disabled: frozenset[str] = frozenset()
        self.tripped: tuple[str, ...] = ()
        self.fills: dict[str, tuple[Fill, ...]] = {ticket.id: () for ticket in placed}
        self.booked: frozenset[str] = frozenset()  # tickets sent to the electronic market, and not called back
        # Tickets and prices at which the crowd was handed contracts that the firm could have kept.
        self.ceded: frozenset[tuple[str, int]] = frozenset()
        # Where a dealer was handed them, the firm keeps only what the crowd then left.
        self.kept: dict[tuple[str, int], int] = {}
        self.current = self.key(next((ticket.series for ticket in self.tickets.values()), None))
        self.finished = False
        self.now = 0  # steps taken
        self.clock: float = 0  # seconds

    def fork(self, *, hidden: bool = True, screens: bool = True) -> Self:
        """An independent floor; without `hidden`, one with only what the broker can see."""
        twin = self.__class__.__new__(self.__class__)
        vars(twin).update(vars(self))
        if screens:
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

    def ticks_of(self, series: str | None) -> Ticks:
        return Ticks.ALL_PENNY if self.series[self.key(series)].legs else self.ticks

    def filled(self, ticket: Ticket) -> int:
        return sum(fill.size for fill in self.fills[ticket.id])

    def balance(self, ticket: Ticket) -> int:
        """What the broker still holds of a ticket."""
        if ticket.id in self.closed:
            return 0
        return self.tickets.get(ticket.id, ticket).size - self.filled(ticket) - self.in_book(ticket)

    def in_book(self, ticket: Ticket) -> int:
        """What is working of a ticket in the electronic market."""
        return self.series_of(ticket).left(ticket.id) if ticket.id in self.booked else 0

    def on_screen(self, ticket: Ticket) -> bool:
        """Whether a bid or offer that the broker had disseminated is still up."""
        return ticket.id in self.posted and self.filled(ticket) < ticket.size

    def heard(self, ticket: Ticket) -> bool:
        """Whether the crowd has given its market: for a complex ticket, at a net or in every leg."""
        in_legs = bool(ticket.legs) and all(self.pits[leg.series].quoted is not None for leg in ticket.legs)
        return in_legs or self.pit_of(ticket).quoted is not None

    def held(self) -> dict[Ticket, int]:
        """Every ticket, with its balance."""
        return {ticket: self.balance(ticket) for ticket in self.tickets.values()}

    def working(self) -> list[Ticket]:
        return [ticket for ticket in self.tickets.values() if self.balance(ticket)]

    def screens(self, series: str) -> Market:
        """The NBBO or, for a strategy, the net of its legs' bids and offers in the book."""
        listed = self.series[series]
        if not listed.legs:
            return listed.nbbo()

        def net(side: Side) -> int | None:
            prices = [
                self.series[x.series].book.best(x.side if side is Side.BUY else x.side.other) for x in listed.legs
            ]
            return (
                None if None in prices else sum(x.weight * (p or 0) for x, p in zip(listed.legs, prices, strict=True))
            )

        return Market(*map(net, Side))

    def takeable(self, key: str, side: Side) -> list[Voice]:
        """The crowd's live bids or offers, but for those that the screens have passed or a book Customer locks."""
        series, voices = self.series[key], self.pits[key].live(side)
        facing = best(side.other, series.book.best(side.other), series.best_away(side.other)) if voices else None
        if facing is None:
            return voices
        return [
            voice
            for voice in voices
            if not side.prefers(facing, voice.price)
            and not (voice.price == facing and series.book.customers(side.other, facing))
        ]

    def best_market(self, series: str) -> Market:
        """The best bid and offer to be had anywhere: book, away or crowd."""
        screens = self.screens(series)
        return Market(*(best(x, screens.price(x), *(v.price for v in self.takeable(series, x)[:1])) for x in Side))

    def best_facing(self, ticket: Ticket) -> int | None:
        return self.best_market(self.key(ticket.series)).price(ticket.side.other)

    def facing(self, ticket: Ticket) -> list[tuple[int, int]]:
        """The price and size of everything displayed or spoken opposite the ticket."""
        series, side = self.series_of(ticket), ticket.side.other
        return [
            *((price, shown_size(series.book.displayed(side, price))) for price in series.book.prices(side)),
            *((quote.price, quote.size) for quote in series.firm_away(side)),
            *((voice.price, voice.left) for voice in self.takeable(series.key, side)),
        ]
