"""The floor's state, and the queries that the rules make of it."""

from collections.abc import Iterable
from typing import Self

from floorsim.engine.arithmetic.allocation import Pool
from floorsim.engine.rules import Reading
from floorsim.engine.state import leg_search
from floorsim.engine.state.auction import Auction, Exposure, Role, Voice
from floorsim.engine.state.broker_state import Broker, Fill, Request
from floorsim.engine.state.market_state import MarketState
from floorsim.engine.terms import Terms
from floorsim.market import strategies
from floorsim.market.book import shown_size
from floorsim.market.orders import BUY, SELL, Market, Side, best
from floorsim.market.posts import TradingPost
from floorsim.market.prices import Ticks
from floorsim.market.prospects import Prospect
from floorsim.market.series import Series
from floorsim.market.tickets import THE_BROKER, Ticket, Via


class FloorState(MarketState):
    """The electronic market, an auction for each series, and a state for each broker.

    The referee judges each step by who took it. `seat` only names the participant from whose point of view a screen, a
    hint or a grade reads the floor.
    """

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
        placed, spreads = strategies.place_tickets(tickets, series)
        listed = {key: Series(key, name) for key, name in series.items()}
        listed |= {key: Series(key, strategies.name(legs, series), legs) for key, legs in spreads.items()}
        super().__init__(listed, ticks, reading, terms, pool)
        self.auctions = {key: Auction() for key in self.series}
        self.crowd = crowd
        self.holders = {ticket.id: ticket.broker for ticket in placed}  # by ticket: the broker who holds it, or will
        names = dict.fromkeys((THE_BROKER, *self.holders.values()))
        self.brokers = {name: self._new_broker(name, placed) for name in names}
        self.seat = THE_BROKER
        self.current = self.broker.current  # the series that a broker last spoke of
        self.has_paperwork = any(ticket.via for ticket in placed)
        self.prospects: tuple[Prospect, ...] = ()
        self.shift = False  # a shift is under way, so more tickets may come
        self.stands_at: dict[str, int] = {}  # the post of each member of the crowd, where there are several

    def lay_out(self, posts: tuple[TradingPost, ...]) -> None:
        """Divide the floor into posts. The trainee starts at the first."""
        numbered = dict(enumerate(posts, 1))
        self.posts, self.stocks = posts, {number: post.stock for number, post in numbered.items()}
        self.post_of = {key: number for number, post in numbered.items() for key in post.series}
        self.post_of |= {key: self.post_of[each.legs[0].series] for key, each in self.series.items() if each.legs}
        self.stands_at = {member: number for number, post in numbered.items() for member in post.crowd}
        for broker in self.brokers.values():
            broker.post = self.stands_at.get(broker.name, 1)

    def post_where(self, who: str) -> int:
        """The post at which someone stands."""
        return self.brokers[who].post if who in self.brokers else self.stands_at.get(who, 1)

    def is_at(self, who: str, key: str) -> bool:
        """Whether someone stands where a series trades, and so can hear its crowd and be heard by it."""
        return not self.posts or self.post_where(who) == self.post_of[key]

    @property
    def stock(self) -> int | None:
        """The stock's last price in the primary market, at the post where the trainee stands."""
        return self.stocks[self.brokers[THE_BROKER].post]

    def move_stock(self, price: int | None, post: int | None = None) -> None:
        self.stocks = self.stocks | {post or self.brokers[THE_BROKER].post: price}  # a fork shares it

    def _new_broker(self, name: str, placed: list[Ticket]) -> Broker:
        tickets = [ticket for ticket in placed if ticket.broker == name]
        coming = {ticket.id: ticket for ticket in tickets if ticket.later or ticket.via is Via.PHONE}
        in_hand = {ticket.id: ticket for ticket in tickets if ticket.id not in coming}
        current = self.key(next((ticket.series for ticket in in_hand.values()), None))
        ids = [ticket.id for ticket in tickets]
        return Broker(name, current, in_hand, coming, dict.fromkeys(ids, ()), dict.fromkeys(ids, 0))

    def fork(self, *, hidden: bool = True, screens: bool = True) -> Self:
        """An independent copy of the floor.

        Without `hidden`, it holds only the orders and firms that the seated participant can see. Without `screens`, it
        shares its series with this floor, and must not change them.
        """
        clone = self.shallow_copy()
        if screens:
            mine = self.broker.booked
            clone.series = {key: series.copy(hidden=hidden, mine=mine) for key, series in self.series.items()}
        if not hidden:
            clone.prospects = ()
        clone.auctions = {key: auction.copy() for key, auction in self.auctions.items()}
        clone.brokers = {name: broker.copy() for name, broker in self.brokers.items()}
        clone.counters = dict(self.counters)
        return clone

    def seen_by(self, who: str) -> Self:
        """This floor with another participant in the seat. It shares its state, so fork it before any change."""
        view = self.shallow_copy()
        view.seat = who
        return view

    # The participant in the seat.

    @property
    def broker(self) -> Broker:
        """The state of the seated broker. A member who holds no ticket gets an empty one."""
        return self.brokers.get(self.seat) or self._new_broker(self.seat, [])

    @property
    def finished(self) -> bool:
        return self.broker.finished

    def held(self) -> dict[Ticket, int]:
        """Each of the seated broker's tickets, with its balance."""
        return {ticket: self.balance(ticket) for ticket in self.broker.tickets.values()}

    def working(self, who: str | None = None) -> list[Ticket]:
        """A broker's tickets that still have a balance. The default is the seated broker."""
        broker = self.broker if who is None else self.brokers[who]
        return list(filter(self.balance, broker.tickets.values()))

    # A ticket.

    def ticket(self, name: str) -> Ticket | None:
        """The ticket with this id, whoever holds it, or None if it has not reached its broker."""
        holder = self.holders.get(name)
        return None if holder is None else self.brokers[holder].tickets.get(name)

    def broker_of(self, ticket: Ticket) -> Broker:
        return self.brokers[ticket.broker]

    def series_of(self, ticket: Ticket) -> Series:
        return self.series_named(ticket.series)

    def called(self, key: str) -> str:
        """What the floor calls a series, such as "the Apr 50 calls"."""
        return strategies.floor_names(tuple((each.key, each.name) for each in self.series.values()))[key]

    def auction_of(self, ticket: Ticket) -> Auction:
        return self.auctions[self.key(ticket.series)]

    def request_of(self, ticket: Ticket) -> Request:
        return self.brokers[ticket.broker].request(self.key(ticket.series))

    def fills_of(self, ticket: Ticket) -> tuple[Fill, ...]:
        return self.brokers[ticket.broker].fills[ticket.id]

    def filled(self, ticket: Ticket) -> int:
        return self.brokers[ticket.broker].filled[ticket.id]

    def balance(self, ticket: Ticket) -> int:
        """The contracts of a ticket that are still in its broker's hand: not filled, booked or closed."""
        broker = self.brokers[ticket.broker]
        if ticket.id in broker.closed:
            return 0
        left = broker.tickets.get(ticket.id, ticket).size - broker.filled[ticket.id]
        return left - self.in_book(ticket) if ticket.id in broker.booked else left

    def in_book(self, ticket: Ticket) -> int:
        """The contracts of a ticket that are working in the electronic market."""
        return self.series_of(ticket).left(ticket.id) if ticket.id in self.brokers[ticket.broker].booked else 0

    def on_screen(self, ticket: Ticket) -> bool:
        """Whether the ticket's broker had its bid or offer put up on the screen, and it is still there."""
        return ticket.id in self.broker_of(ticket).posted and self.filled(ticket) < ticket.size

    def twins(self, ticket: Ticket) -> list[Ticket]:
        """The tickets that form a one-cancels-the-other pair with this one, whichever names the other."""
        tickets = self.broker_of(ticket).tickets.values()
        return [other for other in tickets if ticket.cancels == other.id or other.cancels == ticket.id]

    def heard(self, ticket: Ticket) -> bool:
        """Whether the crowd has quoted the ticket's series: for a complex ticket, at a net or in every leg."""
        broker = self.broker_of(ticket)
        in_legs = bool(ticket.legs) and all(broker.request(leg.series).quoted is not None for leg in ticket.legs)
        return in_legs or self.request_of(ticket).quoted is not None

    # A ticket's place in the auction.

    def voice_of(self, ticket: Ticket) -> Voice | None:
        """The bid or offer last made for a ticket, unless it was taken down."""
        return self.auction_of(ticket).voices.get((ticket.id, ticket.side))

    def exposures(self, ticket: Ticket, price: int) -> tuple[Exposure, ...]:
        """Each time that the broker called out this price for the ticket, if it is still the ticket's price."""
        voice = self.voice_of(ticket)
        return voice.exposures if voice and voice.price == price else ()

    def quoted_to(self, ticket: Ticket, price: int) -> list[Market]:
        """The quoted markets on which a cross of the ticket at this price may rely."""
        markets = [exposure.quoted for exposure in self.exposures(ticket, price)]
        return [market for market in (markets if any(markets) else [self.request_of(ticket).quoted]) if market]

    def takers(self, ticket: Ticket) -> list[Voice]:
        """The unfilled bids or offers that took the ticket's shown price by answering with that same price."""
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
        """The live bids or offers in the crowd, in priority order, leaving out those of the broker `who`.

        An all-or-none order is left out too, and so is a net for which no leg prices are lawful. A broker who is at
        another post hears none.
        """
        if self.posts and who and not self.is_at(who, key):
            return []
        queue = self.auctions[key].queue(side)
        voices = [voice for voice in queue if voice.broker is None or not (voice.broker == who or voice.whole)]
        if legs := self.series[key].legs:
            lawful = {net for net in {voice.price for voice in voices} if leg_search.lawful_prices(self, legs, net)}
            return [voice for voice in voices if voice.price in lawful]
        return voices

    def crowd_market(self, key: str, who: str | None) -> Market:
        """The crowd's best bid and offer, leaving out those of the broker `who`."""
        if not self.auctions[key].voices:
            return Market()
        bids, offers = self.crowd_voices(key, BUY, who), self.crowd_voices(key, SELL, who)
        return Market(bids[0].price if bids else None, offers[0].price if offers else None)

    def takeable(self, key: str, side: Side, who: str | None) -> list[Voice]:
        """The crowd's bids or offers that can trade now.

        One that crosses the screens is left out. So is one that locks them, if the book's Customers would use it up.
        """
        series, voices = self.series[key], self.crowd_voices(key, side, who)
        facing = series.best_electronic(side.other) if voices else None
        if facing is None or side.prefers(voices[0].price, facing):
            return voices
        locked = sum(voice.left for voice in voices if voice.price == facing)
        used_up = locked <= shown_size(series.book.customers(side.other, facing))
        return [each for each in voices if side.prefers(each.price, facing) or (each.price == facing and not used_up)]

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
        """The best price anywhere on the side opposite a ticket."""
        return self.best_price(self.key(ticket.series), ticket.side.other, ticket.broker)

    def facing(self, ticket: Ticket) -> list[tuple[int, int]]:
        """The price and size of everything displayed or spoken opposite the ticket."""
        series, side = self.series_of(ticket), ticket.side.other
        return [
            *((price, shown_size(series.book.displayed(side, price))) for price in series.book.prices(side)),
            *((quote.price, quote.size) for quote in series.firm_away(side)),
            *((voice.price, voice.left) for voice in self.takeable(series.key, side, ticket.broker)),
        ]
