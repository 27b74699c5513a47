"""The checks that trades, crosses and bids share: tick, limit, size, the request, and better prices."""

from collections.abc import Iterator

from floorsim.engine import rules
from floorsim.engine.broker.state import Closure, Request
from floorsim.engine.events import Ruling
from floorsim.engine.outcry.auction import Voice
from floorsim.engine.outcry.workings import listed
from floorsim.engine.state import FloorState
from floorsim.market.book import Resting
from floorsim.market.orders import Side
from floorsim.market.prices import Ticks, dollars
from floorsim.market.series import Series
from floorsim.market.tickets import Ticket


def impossible(rulings: list[Ruling]) -> bool:
    """Whether the step cannot take effect as announced."""
    return any(
        ruling.rule in (rules.TICK, rules.SIZE, rules.CLOSED, rules.ONE_TURN, rules.AGREED_NET) for ruling in rulings
    )


def tick(ticks: Ticks, price: int) -> Iterator[Ruling]:
    if not ticks.allows(price):
        yield Ruling(
            rules.TICK,
            f"The MPV here is {dollars(ticks.mpv(price))}, and {dollars(price)} falls between "
            f"{dollars(ticks.down(price))} and {dollars(ticks.up(price))}.",
        )


def terms(floor: FloorState, ticket: Ticket, price: int, contracts: int) -> list[Ruling]:
    """The ticket's own limit and balance."""
    return [*limit(ticket, price), *size(floor, ticket, contracts)]


def limit(ticket: Ticket, price: int) -> Iterator[Ruling]:
    if ticket.limit is not None and ticket.legs and not ticket.accepts(price):
        finding = f"{ticket.id}'s limit is {ticket.priced(ticket.limit)}, and {ticket.priced(price)} is"
        yield Ruling(rules.LIMIT, f"{finding} {dollars(abs(price - ticket.limit))} worse.")
    elif ticket.limit is not None and not ticket.accepts(price):
        beyond = "above" if ticket.side is Side.BUY else "below"
        included = ", discretion included" if ticket.discretion else ""
        yield Ruling(
            rules.LIMIT,
            f"{ticket.id} may {ticket.side} at {dollars(ticket.limit)} or better{included}. "
            f"{dollars(price)} is {dollars(abs(price - ticket.limit))} {beyond} that.",
        )


def size(floor: FloorState, ticket: Ticket, size: int) -> Iterator[Ruling]:
    balance = floor.balance(ticket)
    if why := floor.broker_of(ticket).closed.get(ticket.id):
        rule = rules.ONE_TURN if why is Closure.HAD_ITS_TURN else rules.CLOSED
        yield Ruling(rule, f"{ticket.id} is no longer yours to work: {why.label}.")
    elif (booked := floor.in_book(ticket)) and (size > balance or not balance):
        yield Ruling(rules.SIZE, f"{booked} of {ticket.id} are in the book, so you hold {balance}.")
    elif size > balance or not balance:
        left = f"{ticket.size} − {floor.filled(ticket)} filled = {balance}" if floor.filled(ticket) else balance
        yield Ruling(rules.SIZE, f"{ticket.id} has {left} left" + (f", not {size}." if size else "."))


def asked_and_waited(request: Request) -> Iterator[Ruling]:
    if not request.asked:
        yield Ruling(rules.REQUEST, "You never asked the crowd for a market.")
    elif request.quoted is None:
        yield Ruling(rules.TIME_TO_QUOTE, "You asked for a market and acted before the crowd had finished.")


def trade_throughs(series: Series, side: Side, price: int) -> Iterator[Ruling]:
    """Better prices on the screens for whoever trades on `side`."""
    for away in series.firm_away(side.other)[:1]:
        if side.prefers(away.price, price):
            yield Ruling(rules.AWAY, _better(f"{away.market} is", side, away.price, away.size, price))
    booked = series.book.best(side.other)
    if booked is not None and side.prefers(booked, price):
        entries = series.book.displayed(side.other, booked)
        size = sum(entry.shown for entry in entries)
        yield Ruling(rules.BOOK_PRICE, _better(f"The book ({_sizes(entries)}) is", side, booked, size, price))


def better_in_crowd(facing: list[Voice], price: int) -> Iterator[Ruling]:
    """A better price among some bids or offers, which are in priority order, for whoever trades with them."""
    for voice in facing[:1]:
        side = voice.side.other
        if side.prefers(voice.price, price):
            yield Ruling(rules.CROWD_PRICE, _better(f"{voice.party} is", side, voice.price, voice.left, price))


def book_customers(series: Series, side: Side, price: int) -> Iterator[Ruling]:
    """Customers displayed on `side` of the book at the price."""
    if entries := series.book.customers(side, price):
        total = sum(entry.shown for entry in entries)
        yield Ruling(
            rules.BOOK_CUSTOMER,
            f"The book holds a Customer {side.noun} at {dollars(price)} ({_sizes(entries)}). "
            f"Those {total} trade first.",
        )


def _sizes(entries: list[Resting]) -> str:
    return listed({entry.order.id: entry.shown for entry in entries})


def _better(who: str, side: Side, better: int, size: int, price: int) -> str:
    gap = dollars(abs(price - better))
    if side is Side.BUY:
        return f"{who} offering {size} at {dollars(better)}. At {dollars(price)} the buyer pays {gap} more."
    return f"{who} bidding {dollars(better)} for {size}. At {dollars(price)} the seller gets {gap} less."
