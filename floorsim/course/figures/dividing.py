"""Draws who gets what of one order: the queue that it meets, and the shares into which it divides."""

from collections import Counter
from typing import NamedTuple

from floorsim.course.figures import drawings as d
from floorsim.course.figures import kinds as k
from floorsim.course.figures import playing
from floorsim.course.figures.drawings import Colour
from floorsim.engine import events as e
from floorsim.engine.events import Rank
from floorsim.files.errors import InputError, about_key, at_key
from floorsim.files.spelling import as_declared, unknown
from floorsim.market.orders import Order, Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket
from floorsim.sim.situations.situation import Situation

MOST_BARS = 12
_RANKS = {
    Rank.BOOK_CUSTOMER: ("Book Customers", Colour.GOLD),
    Rank.CROWD: ("The crowd", Colour.BLUE),
    Rank.POSTED: ("Posted by a broker", Colour.BLUE),
    Rank.BOOK_DEALER: ("Book broker-dealers", Colour.PLAIN),
    Rank.DISPLAYED: ("Displayed", Colour.BLUE),
    Rank.WORKING: ("Not displayed", Colour.GREEN),
    Rank.TRACKING: ("Tracking orders", Colour.GREEN),
    Rank.AWAY: ("Other exchanges", Colour.RED),
    Rank.AUCTION: ("The auction", Colour.BLUE),
    Rank.ERROR_ACCOUNT: ("Error account", Colour.RED),
}


class _Fill(NamedTuple):
    party: str
    price: int
    rank: Rank | None  # None for a cross


def _incoming(situation: Situation) -> dict[int, Order]:
    """The orders that arrive in the steps, by the index of the step."""
    carried = {index: getattr(step.command, "order", None) for index, step in enumerate(situation.steps)}
    return {index: order for index, order in carried.items() if isinstance(order, Order)}


def _subject(situation: Situation, name: str) -> Ticket | Order:
    """The ticket or order that is named: by default the first ticket, or else the last order to arrive."""
    candidates: list[Ticket | Order] = [*situation.tickets, *reversed(_incoming(situation).values())]
    known = {each.id: each for each in candidates}
    if not known:
        raise InputError(at_key("floor"), 'it needs a ticket, or an "order" step')
    name = as_declared(name, known) or candidates[0].id
    if name not in known:
        raise InputError(about_key("of"), unknown("ticket or order", name, known))
    return known[name]


def _fills(situation: Situation, subject: Ticket | Order) -> Counter[_Fill]:
    fills = Counter[_Fill]()
    for trade in playing.executions(situation):
        if subject.id in (trade.buyer, trade.seller):
            other = trade.seller if trade.buyer == subject.id else trade.buyer
            fills[_Fill(other, trade.price, trade.rank if isinstance(trade, e.Traded) else None)] += trade.size
    return fills


def _roles(situation: Situation) -> dict[str, str]:
    """What each party is, in a word or two."""
    roles = {quote.id: "Another exchange" for quote in situation.away}
    roles |= {order.id: order.account.label for order in (*situation.book, *_incoming(situation).values())}
    roles |= {member.id: member.role.label for member in situation.crowd}
    return roles | {x.id: "Solicited party" if x.solicited else x.account.label for x in situation.tickets}


def _heading(subject: Ticket | Order) -> str:
    if isinstance(subject, Ticket) and subject.legs:
        return f"An order for {subject.size:,} spreads"
    return f"An order to {subject.side} {subject.size:,}"


def _limited(bars: list[d.Bar], most: int = MOST_BARS) -> tuple[d.Bar, ...]:
    if not 0 < len(bars) <= most:
        raise InputError(at_key("floor"), f"the figure has room for 1 to {most} parties, and this gives {len(bars)}")
    return tuple(bars)


def shares(figure: k.SharesFigure, situation: Situation) -> d.Split:
    subject, roles = _subject(situation, figure.of), _roles(situation)
    fills = _fills(situation, subject)
    several_prices = len({fill.price for fill in fills}) > 1
    places = {Rank.BOOK_CUSTOMER: " in the book", Rank.WORKING: ", not displayed", None: ", crossed"}
    bars = []
    for fill, size in fills.items():
        about = roles.get(fill.party, "") + places.get(fill.rank, "")
        words = f"{size:,} at {dollars(fill.price)}" if several_prices else f"{size:,}"
        name = "Error account" if fill.rank is Rank.ERROR_ACCOUNT else fill.party
        bars.append(d.Bar(name, about, size, size, words, _RANKS[fill.rank][1] if fill.rank else Colour.GREEN))
    if left := subject.size - fills.total():
        bars.append(d.Bar("Left", "Not filled", left, 0, f"{left:,}", Colour.PLAIN))
    return d.Split(_heading(subject), _limited(bars, 7))


def _waiting(situation: Situation, subject: Ticket | Order, price: int) -> Counter[_Fill]:
    """Everyone who stands on the other side at a price, with his size, before the subject first trades."""
    arrivals = [index for index, order in _incoming(situation).items() if order.id == subject.id]
    floor, _ = playing.after(situation, arrivals[0] if arrivals else None)
    key, side = floor.key(subject.series), subject.side.other
    sizes = Counter[_Fill]()
    for entry in floor.series[key].book.at(side, price):
        rank = Rank.BOOK_CUSTOMER if entry.order.is_customer else Rank.BOOK_DEALER
        sizes[_Fill(entry.order.id, price, rank)] = entry.shown
        sizes[_Fill(entry.order.id, price, Rank.WORKING)] = entry.hidden
    for voice in floor.takeable(key, side, None) if isinstance(subject, Ticket) else ():
        if voice.price == price:
            sizes[_Fill(voice.party, price, Rank.CROWD)] = voice.left
    for top in floor.series[key].firm_away(side):
        if top.price == price:
            sizes[_Fill(top.market, price, Rank.AWAY)] = top.size
    return +sizes


def queue(figure: k.QueueFigure, situation: Situation) -> d.Bars:
    subject, roles = _subject(situation, figure.of), _roles(situation)
    if situation.equities or (isinstance(subject, Ticket) and subject.legs):
        raise InputError(about_key("kind"), 'a queue is of one option series; for this floor use "shares"')
    fills = _fills(situation, subject)
    price = figure.price or next((fill.price for fill in fills), None)
    if price is None:
        raise InputError(about_key("price"), 'nothing trades, so it needs a "price"')
    sizes = _waiting(situation, subject, price) | Counter({x: n for x, n in fills.items() if x.price == price})
    ranks = [*Rank, None]
    bars = []
    for place in sorted(sizes, key=lambda each: ranks.index(each.rank)):
        group, colour = _RANKS[place.rank] if place.rank else ("Your other ticket", Colour.GREEN)
        got, size = fills[place], sizes[place]
        bars.append(d.Bar(place.party, roles.get(place.party, ""), size, got, f"{got:,} of {size:,}", colour, group))
    noun = "bids" if subject.side is Side.SELL else "offers"
    return d.Bars(f"{_heading(subject)} meets the {noun} at {dollars(price)}", _limited(bars))


def stock_auction(figure: k.AuctionFigure, paired: e.Paired) -> d.Bars:
    """One side of a stock's opening or close, rank by rank: by default the side that has to be rationed."""
    pairing = paired.pairing
    side = figure.side or max(Side, key=pairing.total)
    bars = []
    for place in (each for each in pairing.places if each.order.side is side):
        order, tier = place.order, place.tier
        group, colour = "Takes no part", Colour.PLAIN
        if tier:
            group, colour = ("Must fill", Colour.GOLD) if tier.must else ("Only offsets", Colour.BLUE)
        about = tier.title if tier else order.account.label
        bars.append(
            d.Bar(order.id, about, place.size, place.filled, f"{place.filled:,} of {place.size:,}", colour, group)
        )
    event = "close" if pairing.closing else "opening"
    heading = f"The {side}ers at the {event}: {pairing.volume:,} shares trade at {dollars(pairing.price)}"
    return d.Bars(heading, _limited(bars))
