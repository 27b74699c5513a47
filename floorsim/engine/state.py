"""The floor's state: a market, an auction for each series and a state for each broker. Rules ask their questions here.

The referee judges each step by who took it. `seat` only says from whose place a view, a hint or a grade reads the
floor.
"""

from collections.abc import Iterable
from typing import Self

from floorsim.engine.broker.state import Broker, Fill, Request
from floorsim.engine.electronic.allocation import Pool
from floorsim.engine.electronic.state import MarketState
from floorsim.engine.outcry.auction import Auction, Exposure, Role, Voice
from floorsim.engine.outcry.complex import leg_search
from floorsim.engine.rules import Reading
from floorsim.engine.terms import Terms
from floorsim.market import strategies
from floorsim.market.book import shown_size
from floorsim.market.orders import BUY, SELL, Market, Side, best
from floorsim.market.prices import Ticks
from floorsim.market.series import Series
from floorsim.market.tickets import THE_BROKER, Ticket


class FloorState(MarketState):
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
        placed, spreads = strategies.place(tickets, series)
        listed = {key: Series(key, name) for key, name in series.items()}
        listed |= {key: Series(key, strategies.name(legs, series), legs) for key, legs in spreads.items()}
        super().__init__(listed, ticks, reading, terms, pool)
        self.auctions = {key: Auction() for key in self.series}
        self.crowd = crowd
        self.holders = {ticket.id: ticket.broker for ticket in placed}  # who holds each ticket, or will
        names = dict.fromkeys((THE_BROKER, *self.holders.values()))
        self.brokers = {name: self._new_broker(name, placed) for name in names}
        self.seat = THE_BROKER
        self.current = self.broker.current  # the series that a broker last spoke of
        self.shift = False  # more tickets may come

    def _new_broker(self, name: str, placed: list[Ticket]) -> Broker:
        his = [ticket for ticket in placed if ticket.broker == name]
        in_hand = {ticket.id: ticket for ticket in his if not ticket.later}
        coming = {ticket.id: ticket for ticket in his if ticket.later}
        current = self.key(next((ticket.series for ticket in in_hand.values()), None))
        return Broker(
            name, current, in_hand, coming, {ticket.id: () for ticket in his}, {ticket.id: 0 for ticket in his}
        )

    def fork(self, *, hidden: bool = True, screens: bool = True) -> Self:
        """An independent floor. Without `hidden`, its books hold only what can be seen from the seat."""
        twin = self.shallow_copy()
        if screens:
            mine = self.broker.booked
            twin.series = {key: series.copy(hidden=hidden, mine=mine) for key, series in self.series.items()}
        twin.auctions = {key: auction.copy() for key, auction in self.auctions.items()}
        twin.brokers = {name: broker.copy() for name, broker in self.brokers.items()}
        twin.counters = dict(self.counters)
        return twin

    def seen_by(self, who: str) -> Self:
        """The same floor from another broker's place, to be read or forked, and not changed."""
        twin = self.shallow_copy()
        twin.seat = who
        return twin

    # The seat.

    @property
    def broker(self) -> Broker:
        """The broker in the seat. A member who holds no ticket has the state of one with none."""
        return self.brokers.get(self.seat) or self._new_broker(self.seat, [])

    @property
    def finished(self) -> bool:
        return self.broker.finished

    def held(self, who: str | None = None) -> dict[Ticket, int]:
        """Each of a broker's tickets, with its balance. By default they are the seat's."""
        broker = self.broker if who is None else self.brokers[who]
        return {ticket: self.balance(ticket) for ticket in broker.tickets.values()}

    def working(self, who: str | None = None) -> list[Ticket]:
        """The tickets of which a broker still holds something. By default they are the seat's."""
        broker = self.broker if who is None else self.brokers[who]
        return list(filter(self.balance, broker.tickets.values()))

    # A ticket.

    def ticket(self, name: str) -> Ticket | None:
        """Any broker's ticket, once it has reached him."""
        holder = self.holders.get(name)
        return None if holder is None else self.brokers[holder].tickets.get(name)

    def broker_of(self, ticket: Ticket) -> Broker:
        return self.brokers[ticket.broker]

    def series_of(self, ticket: Ticket) -> Series:
        return self.series[self.key(ticket.series)]

    def auction_of(self, ticket: Ticket) -> Auction:
        return self.auctions[self.key(ticket.series)]

    def request_of(self, ticket: Ticket) -> Request:
        return self.brokers[ticket.broker].request(self.key(ticket.series))

    def fills_of(self, ticket: Ticket) -> tuple[Fill, ...]:
        return self.brokers[ticket.broker].fills[ticket.id]

    def filled(self, ticket: Ticket) -> int:
        return self.brokers[ticket.broker].filled[ticket.id]

    def balance(self, ticket: Ticket) -> int:
        """What its broker still holds of a ticket."""
        broker = self.brokers[ticket.broker]
        if ticket.id in broker.closed:
            return 0
        left = broker.tickets.get(ticket.id, ticket).size - broker.filled[ticket.id]
        return left - self.in_book(ticket) if ticket.id in broker.booked else left

    def in_book(self, ticket: Ticket) -> int:
        """What is working of a ticket in the electronic market."""
        return self.series_of(ticket).left(ticket.id) if ticket.id in self.brokers[ticket.broker].booked else 0

    def on_screen(self, ticket: Ticket) -> bool:
        """Whether a bid or offer that its broker had disseminated is still up."""
        return ticket.id in self.broker_of(ticket).posted and self.filled(ticket) < ticket.size

    def twins(self, ticket: Ticket) -> list[Ticket]:
        """The other half of a one-cancels-the-other pair, whichever of the two names the other."""
        tickets = self.broker_of(ticket).tickets.values()
        return [other for other in tickets if ticket.cancels == other.id or other.cancels == ticket.id]

    def heard(self, ticket: Ticket) -> bool:
        """Whether the crowd has given its market: for a complex ticket, at a net or in every leg."""
        broker = self.broker_of(ticket)
        in_legs = bool(ticket.legs) and all(broker.request(leg.series).quoted is not None for leg in ticket.legs)
        return in_legs or self.request_of(ticket).quoted is not None

    # A ticket's place in the auction.

    def voice_of(self, ticket: Ticket) -> Voice | None:
        """The bid or offer last made for a ticket, unless it was taken down."""
        return self.auction_of(ticket).voices.get((ticket.id, ticket.side))

    def exposures(self, ticket: Ticket, price: int) -> tuple[Exposure, ...]:
        voice = self.voice_of(ticket)
        return voice.exposures if voice and voice.price == price else ()

    def quoted_to(self, ticket: Ticket, price: int) -> list[Market]:
        """The quoted markets on which a cross of the ticket at this price may rely."""
        markets = [exposure.quoted for exposure in self.exposures(ticket, price)]
        return [market for market in (markets if any(markets) else [self.request_of(ticket).quoted]) if market]

    def takers(self, ticket: Ticket) -> list[Voice]:
        """Those who answered the ticket's shown price with that price, and are not yet filled."""
        shown = self.voice_of(ticket)
        if not shown:
            return []
        facing = self.crowd_voices(self.key(ticket.series), ticket.side.other, ticket.broker)
        return [voice for voice in facing if voice.price == shown.price and voice.repeated > shown.made]

    def in_crowd(self, party: str) -> bool:
        """Whether a party trades by voice: a member, or a broker's ticket."""
        return party in self.crowd or party in self.holders

    # The market as one broker finds it.

    def crowd_voices(self, key: str, side: Side, who: str | None) -> list[Voice]:
        """The live bids or offers of all but one broker, in priority order.

        An all-or-none order is left out, and so is a net for which no legs are lawful.
        """
        queue = self.auctions[key].queue(side)
        voices = [voice for voice in queue if voice.broker is None or not (voice.broker == who or voice.whole)]
        if legs := self.series[key].legs:
            return [voice for voice in voices if leg_search.lawful(self, legs, voice.price)]
        return voices

    def crowd_market(self, key: str, who: str | None) -> Market:
        if not self.auctions[key].voices:
            return Market()
        bids, offers = self.crowd_voices(key, BUY, who), self.crowd_voices(key, SELL, who)
        return Market(bids[0].price if bids else None, offers[0].price if offers else None)

    def takeable(self, key: str, side: Side, who: str | None) -> list[Voice]:
        """The crowd's bids or offers, but for those that the screens have passed or book Customers would use up."""
        series, voices = self.series[key], self.crowd_voices(key, side, who)
        facing = series.best_electronic(side.other) if voices else None
        if facing is None or side.prefers(voices[0].price, facing):
            return voices
        locked = sum(voice.left for voice in voices if voice.price == facing)
        used_up = locked <= shown_size(series.book.customers(side.other, facing))
        return [x for x in voices if side.prefers(x.price, facing) or (x.price == facing and not used_up)]

    def screens(self, key: str) -> Market:
        """The best of the book and the away markets or, for a strategy, the net of its legs' markets in the book."""
        series = self.series[key]
        if not series.legs:
            return series.electronic()

        def net(side: Side) -> int | None:
            total = 0
            for leg in series.legs:
                price = self.series[leg.series].book.best(leg.side if side is Side.BUY else leg.side.other)
                if price is None:
                    return None
                total += leg.weight * price
            return total

        return Market(*map(net, Side))

    def disseminated(self, key: str) -> Market:
        """What the screens show, with the bids and offers that floor brokers have put up."""
        return self.screens(key) if self.series[key].legs else self.series[key].nbbo()

    def best_price(self, key: str, side: Side, who: str | None) -> int | None:
        """The best bid or offer that a broker can have anywhere: book, away or crowd."""
        series, voices = self.series[key], self.takeable(key, side, who)
        on_screens = self.screens(key).price(side) if series.legs else series.best_electronic(side)
        return best(side, on_screens, voices[0].price) if voices else on_screens

    def best_market(self, key: str, who: str | None) -> Market:
        return Market(self.best_price(key, BUY, who), self.best_price(key, SELL, who))

    def best_facing(self, ticket: Ticket) -> int | None:
        return self.best_price(self.key(ticket.series), ticket.side.other, ticket.broker)

    def facing(self, ticket: Ticket) -> list[tuple[int, int]]:
        """The price and size of everything displayed or spoken opposite the ticket."""
        series, side = self.series_of(ticket), ticket.side.other
        return [
            *((price, shown_size(series.book.displayed(side, price))) for price in series.book.prices(side)),
            *((quote.price, quote.size) for quote in series.firm_away(side)),
            *((voice.price, voice.left) for voice in self.takeable(series.key, side, ticket.broker)),
        ]
