"""Reads and writes situation files, and checks that their parts refer to one another."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.market.orders import AwayQuote, Order, OrderType, Side
from floorsim.market.prices import dollars
from floorsim.market.series import AMEX
from floorsim.training import documents, records
from floorsim.training.documents import InputError, suggest
from floorsim.training.records import item_place
from floorsim.training.situation import FORMAT, Situation

S = TypeVar("S", bound=Struct)

_NEED_A_LIMIT = (OrderType.LOA, OrderType.TRACKING)
UNBUILT = {
    word: topic
    for topic, words in {
        "the NYSE equities desk": "nyse-equities close dmm minimum moo loo moc loc co g manual",
        "complex orders": "legs net",
        "the solicited and at-risk crosses": "solicited at-risk",
    }.items()
    for word in words.split()
}


def load(path: Path) -> Situation:
    """Read a situation file; raises InputError."""
    return loads(documents.read_text(path))


def loads(text: str) -> Situation:
    return checked(records.read(documents.parse(text, FORMAT), Situation, UNBUILT))


def dumps(situation: Situation) -> str:
    return documents.dump(records.write(structs.replace(situation, expect=None)), FORMAT)


def checked(situation: Situation, place: str = "") -> Situation:
    """The situation with every name spelt as it was declared; raises InputError where one is not."""
    if not situation.series:
        raise InputError(place, '"series" is empty')
    names = _Names(situation)

    def each(key: str, items: tuple[S, ...], within: str = place) -> Iterable[tuple[S, str]]:
        return ((item, item_place(within, key, number)) for number, item in enumerate(items, 1))

    for member, at in each("crowd", situation.crowd):
        names.declare("crowd member", member.id, at)
    for ticket, at in each("tickets", situation.tickets):
        names.declare("ticket", ticket.id, at)
    situation = structs.replace(
        situation,
        tickets=tuple(names.in_series(ticket, at) for ticket, at in each("tickets", situation.tickets)),
        book=tuple(names.resting(order, at) for order, at in each("book", situation.book)),
        away=tuple(names.away(quote, at, first=True) for quote, at in each("away", situation.away)),
    )
    # A record of play repeats its cues' orders as steps, so each is checked against the start alone.
    cue_names = names.copy()
    situation = structs.replace(
        situation,
        cues=tuple(
            structs.replace(
                names.in_series(cue, at),
                steps=tuple(cue_names.step(step, here) for step, here in each("steps", cue.steps, at)),
            )
            for cue, at in each("cues", situation.cues)
        ),
        steps=tuple(
            structs.replace(step, command=names.step(step.command, at)) for step, at in each("steps", situation.steps)
        ),
    )
    _check_times(situation, place)
    return structs.replace(
        situation,
        risk={
            names.owner(owner, item_place(place, "risk", n)): situation.risk[owner]
            for n, owner in enumerate(situation.risk, 1)
        },
        rotation=tuple(
            names.owner(owner, item_place(place, "rotation", n)) for n, owner in enumerate(situation.rotation, 1)
        ),
    )


def _check_times(situation: Situation, place: str) -> None:
    stated = 0.0
    for number, step in enumerate(situation.steps, 1):
        if step.at is not None and step.at < stated:
            raise InputError(
                item_place(place, "steps", number), f'"at" goes back from {stated:g} to {step.at:g} seconds'
            )
        stated = step.at or stated


class _Names:
    """The ids declared so far, by what they name."""

    def __init__(self, situation: Situation) -> None:
        self._situation = situation
        self._ids: dict[str, dict[str, str]] = {kind: {} for kind in ("crowd member", "ticket", "order", "away market")}
        self._quotes: set[tuple[str, str | None]] = set()
        self._away: set[tuple[str, str | None]] = set()
        self._owners: dict[str, str] = {}  # shared with every copy
        self._known: set[str] = set()  # those that own an order, and are not merely named by one

    def copy(self) -> "_Names":
        twin = _Names(self._situation)
        twin._ids = {kind: dict(ids) for kind, ids in self._ids.items()}
        twin._quotes, twin._away = set(self._quotes), set(self._away)
        twin._owners, twin._known = self._owners, self._known
        return twin

    def declare(self, kind: str, name: str, place: str) -> None:
        if name.casefold() == c.BOOK:
            raise InputError(place, f'the id "{name}" is kept for the Consolidated Book')
        if name.upper() == AMEX and kind == "away market":
            raise InputError(place, f'the id "{name}" is kept for this exchange')
        for other, ids in self._ids.items():
            # A maker may stand in the crowd and stream a quote to the book under one id.
            if name.casefold() in ids and {kind, other} != {"crowd member", "order"}:
                raise InputError(place, f'duplicate id "{name}": the {other} {ids[name.casefold()]} has it')
        self._ids[kind][name.casefold()] = name

    def find(self, name: str, place: str, *kinds: str) -> str:
        known = {key: spelt for kind in kinds for key, spelt in self._ids[kind].items()}
        if "away market" in kinds:
            known[c.BOOK] = c.BOOK
        if name.casefold() not in known:
            what = "party" if len(kinds) > 1 else kinds[0]
            raise InputError(place, f'unknown {what} "{name}"{suggest(name, known.values())}')
        return known[name.casefold()]

    def owner(self, name: str, place: str) -> str:
        spelt = self._owners.get(name.casefold())
        if spelt is None or spelt not in self._known:
            raise InputError(place, f'unknown owner "{name}"{suggest(name, sorted(self._known))}')
        return spelt

    def in_series(self, record: S, place: str) -> S:
        name, keys = getattr(record, "series", None), self._situation.series
        if name is None or name in keys:
            return record
        for key in keys:
            if key.casefold() == name.casefold():
                return structs.replace(record, series=key)
        raise InputError(place, f'unknown series "{name}"{suggest(name, keys)}')

    def order(self, order: Order, place: str, *, may_requote: bool = True) -> Order:
        order = self.in_series(order, place)
        if not (may_requote and order.is_quote and (order.id, order.series) in self._quotes):
            self.declare("order", order.id, place)
        if order.is_quote:
            self._quotes.add((order.id, order.series))
        if order.type is OrderType.MOA and order.price is not None:
            raise InputError(place, 'a market-on-auction order has no "price"; its limit twin is "loa"')
        if order.price is None and (order.display or order.type in _NEED_A_LIMIT):
            raise InputError(
                place, f'"price" is missing: {"a reserve" if order.display else order.type} is a limit order'
            )
        owner, directed = (
            name and self._owners.setdefault(name.casefold(), name) for name in (order.party, order.directed)
        )
        self._known.add(owner or "")
        return structs.replace(order, owner=None if owner == order.id else owner, directed=directed)

    def resting(self, order: Order, place: str) -> Order:
        ticks = self._situation.ticks
        trading = self._situation.phase == "open" and order.stop is None
        if trading and order.price is None:
            raise InputError(place, '"price" is missing: a market order cannot rest in the book')
        if trading and order.type in (OrderType.IOC, OrderType.FOK, OrderType.NOW, OrderType.LOA):
            raise InputError(place, f'an order of type "{order.type}" never rests in an open book')
        if order.price is not None and not ticks.allows(order.price):
            raise InputError(place, f'{dollars(order.price)} is off the MPV of {ticks.describe()}; see "ticks"')
        return self.order(order, place, may_requote=False)

    def away(self, quote: AwayQuote, place: str, *, first: bool = False) -> AwayQuote:
        quote = self.in_series(quote, place)
        for side in Side:
            if quote.price(side) is not None and getattr(quote, f"{side.noun}_size") is None:
                raise InputError(place, f'"{side.noun}" needs a "{side.noun}_size"')
        spelt = self._ids["away market"].get(quote.id.casefold())
        if spelt is None or (first and (spelt, quote.series) in self._away):
            self.declare("away market", quote.id, place)
        self._away.add((spelt or quote.id, quote.series))
        return structs.replace(quote, id=spelt or quote.id)

    def step(self, step: c.Command, place: str) -> c.Command:
        step = self.in_series(step, place)
        match step:
            case c.Submit(order):
                return c.Submit(self.order(order, place))
            case c.QuoteAway(quote):
                return c.QuoteAway(self.away(quote, place))
            case c.Replace() | c.Rebook() if step.price is None and step.size is None:
                raise InputError(place, 'a replacement needs a "price" or a "size"')
            case c.Replace():
                return structs.replace(step, id=self.find(step.id, place, "order"))
            case c.Cancel() | c.Return():
                return structs.replace(step, id=self.find(step.id, place, "order", "ticket"))
            case c.Enable():
                return c.Enable(self.owner(step.owner, place))
            case c.Respond() if step.bid is None and step.offer is None:
                raise InputError(place, 'a response needs a "bid" or an "offer"')
            case c.Respond():
                return structs.replace(step, who=self.find(step.who, place, "crowd member"))
            case c.Cross():
                buy, sell = (self.find(name, place, "ticket") for name in (step.buy, step.sell))
                return structs.replace(step, buy=buy, sell=sell)
            case c.Trade():
                party = self.find(step.with_, place, "crowd member", "away market")
                return structs.replace(step, ticket=self.find(step.ticket, place, "ticket"), with_=party)
            case c.Disclose() | c.Show() | c.Book() | c.Unbook() | c.Rebook():
                return structs.replace(step, ticket=self.find(step.ticket, place, "ticket"))
        return step
