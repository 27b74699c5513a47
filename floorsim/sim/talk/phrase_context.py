"""Works out which ticket, party, price and size a phrase means when it leaves them unsaid."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from msgspec import structs

from floorsim.engine.commands import BOOK, ERROR_ACCOUNT, Trade
from floorsim.files.spelling import suggest
from floorsim.market.orders import Account, Side
from floorsim.market.strategies import comparable, contract
from floorsim.market.tickets import Ticket
from floorsim.market.typed_text import folded
from floorsim.sim.views.view import BookRow, FloorView, SeriesView, TicketView

_AFTER_A_VERB = "|".join(
    rf"(?<=\b{verb} )" for verb in ("book", "disclose", "cancel", "replace", "route", "refuse", "take")
)


class UnreadableError(Exception):
    """Raised for a line that stands for no step. The trainee sees the message, and loses no points."""


class _Quote(NamedTuple):
    party: str
    price: int
    size: int


@dataclass(frozen=True)
class PhraseContext:
    """What a phrase is read against: the trainee's view of the floor, and the tickets that the phrase named."""

    view: FloorView
    named: tuple[TicketView, ...]

    @classmethod
    def taken_from(cls, said: str, view: FloorView) -> tuple[str, "PhraseContext"]:
        """Return a phrase without its ticket ids ("on T1", "on T1 and T2", "book T1"), and its context."""
        tickets = {_letters(held.ticket.id): held for held in view.tickets}
        named: list[TicketView] = []

        def lift(match: re.Match[str]) -> str:
            named.append(tickets[_letters(match["id"])])
            return ""

        def pattern(ids: list[str]) -> str:
            spelt = (r"[\W_]?".join(map(re.escape, key)) for key in sorted(ids, key=len, reverse=True) if key)
            return rf"(?P<id>{'|'.join(spelt) or '(?!)'})(?![\w.])"

        # An id that is only a number or a word could be part of the phrase, so it needs its "on".
        unmistakable = [key for key in tickets if not key.isdigit() and not key.isalpha()]
        said = re.sub(rf"(?:\b(?:on|and) |{_AFTER_A_VERB}){pattern(list(tickets))}", lift, said)
        said = re.sub(rf"(?:\b(?:for|with) )?\b{pattern(unmistakable)}", lift, said)
        return " ".join(said.split()), cls(view, tuple(named))

    def series(self, name: str | None) -> str | None:
        """The series that was named, or else that of the likeliest ticket; None where no other could be meant."""
        view = self.view
        key = self.likeliest().ticket.series if view.tickets else None
        if name is not None:
            key = self._series_called(name)
            if key is None:
                raise UnreadableError(f'There is no series "{name}"{suggest(name, view.series)}')
        return None if key == view.current and all(held.ticket.series == key for held in view.tickets) else key

    def _series_called(self, name: str) -> str | None:
        """The key of the series that is meant by a key, by a whole name, or by words that fit only one name."""
        listed = self.view.series
        said = comparable(name.removeprefix("the "))
        known: dict[str, str] = {}
        for key, series in listed.items():
            kinds = ("spread", series.name.split()[-1]) if series.legs else ()
            known |= {_series_letters(each): key for each in (*kinds, series.name, key)}
        words = set(said.replace("puts", "put").replace("calls", "call").split()) - {"spread"}
        fits = [key for key, series in listed.items() if words and words <= _words_of(series.name)]
        fits = [key for key in fits if bool(listed[key].legs) == ("spread" in name)] or fits
        return known.get(_series_letters(said)) or (fits[0] if len(fits) == 1 else None)

    def likeliest(self) -> TicketView:
        """The ticket that was named, or else the first Customer's that is still working."""
        return min(self._tickets, key=self._likeliest_first)

    def contingent(self) -> TicketView:
        """The likeliest ticket, preferring one that has a contingency."""
        return min(self._tickets, key=lambda held: (not held.ticket.contingency, self._likeliest_first(held)))

    def showing(self) -> TicketView:
        """The likeliest ticket, preferring one whose price is on the screen, and then one that was bid or offered."""
        return min(self._tickets, key=lambda held: (not held.posted, held.shown is None, self._likeliest_first(held)))

    def only(self) -> TicketView:
        """The ticket that was named, or else the only one left. It never guesses between two."""
        left = [held for held in self._tickets if held.balance or held.booked]
        if len(left) > 1:
            raise UnreadableError(f"Say which ticket: {' or '.join(held.ticket.id for held in left)}.")
        return left[0] if left else self.likeliest()

    def pair(self) -> tuple[Ticket, Ticket]:
        """The likeliest buy ticket and sell ticket to cross, preferring two in one series."""
        tickets = [held.ticket for held in self.view.tickets if held.balance]
        paired = tuple(held for held in self.view.tickets if any(map(held.ticket.opposes, tickets)))
        among = PhraseContext(structs.replace(self.view, tickets=paired or self.view.tickets), self.named)
        return among.on_side(Side.BUY).ticket, among.on_side(Side.SELL).ticket

    def booked(self) -> TicketView:
        """The ticket that was named, or else the one that has an order in the book."""
        booked = [held for held in self.named or self.view.tickets if held.booked]
        if not booked:
            whose = f"{self.named[0].ticket.id} has" if self.named else "You have"
            raise UnreadableError(f"{whose} no order in the book.")
        if len(booked) > 1:
            raise UnreadableError(f"Say which ticket: {' or '.join(held.ticket.id for held in booked)}.")
        return booked[0]

    def on_side(self, side: Side) -> TicketView:
        """The likeliest ticket that buys, or that sells."""
        on_side = [held for held in self.named if held.ticket.side is side]
        on_side = on_side or [held for held in self.view.tickets if held.ticket.side is side]
        if not on_side and self._tickets:
            other = 'an offer is "size at price"' if side is Side.BUY else 'a bid is "price for size"'
            raise UnreadableError(f"You hold no ticket to {side}. You are {side.other}ing, and {other}.")
        return min(on_side, key=self._likeliest_first)

    def trade(self, side: Side, party: str | None, price: int | None, size: int | None) -> Trade:
        """Build a trade. The party defaults to the crowd's first voice, and the price and size to that party's."""
        held = self.on_side(side)
        if any(other.ticket.side is not side for other in self.named):
            wrong = self.named[0].ticket
            raise UnreadableError(f"{wrong.id} is an order to {wrong.side}.")
        if size is None and not held.balance:
            raise UnreadableError(f"You hold nothing more of {held.ticket.id}.")
        if held.ticket.legs:
            raise UnreadableError(needs_legs(held.ticket, f"trade {size or held.balance} with WHOM"))
        series = self._series_of(held)
        quotes = [_Quote(each.member, each.price, each.size) for each in series.standing if each.side is not side]
        if party is None:
            first = next((quote for quote in quotes if price in (None, quote.price)), None)
            if first is None:
                raise UnreadableError(f"Nobody in the crowd has that {side.other.noun}. Say with whom you trade.")
            party = first.party
        else:
            party = self.party(party, series)
        if party == ERROR_ACCOUNT and (price is None or size is None):
            raise UnreadableError("For the error account, give the size and the price.")
        if party not in {member.id for member in self.view.crowd}:
            quotes = [_Quote(BOOK, row.price, row.size) for row in series.book if row.side is not side]
            for market in series.away:
                if (quoted := market.price(side.other)) is not None:
                    quotes.append(_Quote(market.id, quoted, market.size(side.other)))
        theirs = [quote for quote in quotes if quote.party == party and quote.size]
        if price is None and theirs:
            price = theirs[0].price
        size = size or min(sum(quote.size for quote in theirs if quote.price == price), held.balance)
        if price is None or not size:
            raise UnreadableError(f"{'The book' if party == BOOK else party} has no such {side.other.noun}.")
        return Trade(held.ticket.id, party, price, size)

    def take_book(self, side: Side | None, price: int | None) -> Trade:
        """Build a trade with the book's Customers at its best price or, if it has none, with all that shows there."""
        options = []
        for held in self.named or self.view.tickets:
            ticket = held.ticket
            rows = [r for r in self._series_of(held).book if r.side is not ticket.side and price in (None, r.price)]
            if rows and held.balance and side in (None, ticket.side):
                options.append((held, _first_rank(rows)))
        if not options and (ticket := self.likeliest().ticket).legs:
            raise UnreadableError(needs_legs(ticket, "trade SIZE with the book"))
        if not options:
            raise UnreadableError("The book shows nothing for your tickets to trade with.")
        shown = {each.shown for each in self.view.tickets}

        def best_first(option: tuple[TicketView, list[BookRow]]) -> tuple[bool, ...]:
            held, top = option[0], option[1][0]
            beyond_limit = not held.ticket.accepts(top.price)
            return beyond_limit, top.price not in shown, not _is_customers(top), *self._likeliest_first(held)

        held, rows = min(options, key=best_first)
        return Trade(held.ticket.id, BOOK, rows[0].price, min(sum(row.size for row in rows), held.balance))

    @property
    def _tickets(self) -> tuple[TicketView, ...]:
        if not self.view.tickets:
            raise UnreadableError('You hold no ticket yet. Say "stand by".')
        return self.named or self.view.tickets

    def _likeliest_first(self, held: TicketView) -> tuple[bool, ...]:
        return not held.balance, held.ticket.series != self.view.current, not held.ticket.is_customer

    def _series_of(self, held: TicketView) -> SeriesView:
        return self.view.series[held.ticket.series or self.view.current]

    def party(self, name: str, series: SeriesView) -> str:
        """The id of the party that a word means: a member or his role, an exchange, the book or the error account."""
        crowd = self.view.crowd
        roles = [member.role for member in crowd]
        parties = (BOOK, ERROR_ACCOUNT, *(quote.id for quote in series.away), *(member.id for member in crowd))
        known = {_letters(member.role): member.id for member in crowd if roles.count(member.role) == 1}
        known |= {_letters(party): party for party in parties}
        if (said := _letters(name)) in known:
            return known[said]
        to_a_customer = said in ("bookcustomer", "customer") and any(map(_is_customers, series.book))
        if to_a_customer or any(_letters(row.id) == said for row in series.book):
            return BOOK
        raise UnreadableError(f'There is no "{name}" here{suggest(name, dict.fromkeys(known.values()))}')


def needs_legs(ticket: Ticket, start: str) -> str:
    """The message that shows how to price a spread's legs, in a phrase that begins with `start`."""
    prices = ", ".join(f"{leg.series} at PRICE" for leg in ticket.legs)
    return f'A spread needs a price for each leg: "{start}: {prices}".'


def _series_letters(name: str) -> str:
    """Only the letters and digits of a series' name or key, and the point that tells 10.5 from 105."""
    return re.sub(r"[^\w.]|_|(?<!\d)\.|\.(?!\d)", "", comparable(name)) or name


def _words_of(series_name: str) -> set[str]:
    """The words by which a series may be named. The symbol BRK.B may be said with any mark, a space or none."""
    words = set(comparable(series_name).split())
    if terms := contract(series_name):
        parts = re.findall(r"[^\W_]+", folded(terms.root))
        words |= {*parts, *(mark.join(parts) for mark in ("", ".", "/"))}
    return words


def _first_rank(rows: list[BookRow]) -> list[BookRow]:
    """The rows that trade first: the Customers at the best price, or else every row at that price."""
    best = [row for row in rows if row.price == rows[0].price]
    return list(filter(_is_customers, best)) or best


def _is_customers(row: BookRow) -> bool:
    return row.account is Account.CUSTOMER


@lru_cache(4096)
def _letters(name: str) -> str:
    """Only the letters and digits of a name, in lower case."""
    return re.sub(r"[\W_]", "", folded(name)) or name
