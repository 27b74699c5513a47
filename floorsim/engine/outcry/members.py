"""Carries out what a member of the crowd says or does, and referees it."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine import rules
from floorsim.engine.electronic.orders import WIDEST_QUOTE
from floorsim.engine.events import Event, Ruling
from floorsim.engine.outcry import bounds, queue, spreads, trades
from floorsim.engine.state import leg_search
from floorsim.engine.state.auction import Role, Voice
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.book import shown_size
from floorsim.market.orders import Side
from floorsim.market.prices import dollars, market_text
from floorsim.market.series import Phase


def apply(floor: FloorState, step: c.CrowdCommand) -> list[Event]:
    key = floor.current if step.series is None else step.series
    match step:
        case c.Respond():
            return _respond(floor, key, step)
        case c.Meet():
            return _meet(floor, key, step)
        case c.Pass():
            broken = withdrawal_faults(floor, key, step.who) if step.out else []
            if step.out:
                floor.auctions[key].withdraw(step.who)
            return [e.Passed(key, step.who, step.out), *e.breaches(step.who, key, broken)]
    raise c.unhandled(step)


def withdrawal_faults(floor: FloorState, key: str, member: str) -> list[Ruling]:
    """The rules that a member would break by taking back his bid and offer now."""
    return [ruling for side in Side for ruling in _backing_away(floor, key, member, side)]


def meeting_faults(floor: FloorState, key: str, meet: c.Meet) -> list[Ruling]:
    """The rules that a trade between members breaks. Each is held to the queue and the screens, as a broker is."""
    series, price = floor.series[key], meet.price
    broken = list(bounds.tick(floor.ticks_of(key), price))
    for side, party in ((meet.side, meet.who), (meet.side.other, meet.with_)):
        if party == c.BOOK:
            if meet.size > (booked := shown_size(series.book.customers(side, price))):
                broken.append(Ruling(rules.SIZE, f"At {dollars(price)} the book's Customers have {booked} to {side}."))
            continue
        voice = floor.auctions[key].voices.get((party, side))
        left = voice.left if voice and side.within(price, voice.price) else 0
        if voice is None or meet.size > left:
            broken.append(Ruling(rules.SIZE, f"At {dollars(price)} {party} has {left} to {side}, not {meet.size}."))
            continue
        broken += bounds.trade_throughs(series, side, price)
        broken += bounds.book_customers(series, side, price)
        broken += queue.ahead_of_member(floor, key, voice)
    if series.legs and not leg_search.lawful_prices(floor, series.legs, price):
        broken.append(Ruling(rules.AGREED_NET, f"No lawful legs add up to {dollars(price)}."))
    return broken


def _respond(floor: FloorState, key: str, response: c.Respond) -> list[Event]:
    if response.net is not None:
        held = [ticket for broker in floor.brokers.values() for ticket in broker.tickets.values() if ticket.legs]
        ticket = min(held, key=lambda ticket: ticket.series != key, default=None)
        if ticket is None:
            return [e.Refused(f"{response.who} names a net, and you hold no complex order.")]
        key = floor.key(ticket.series)
        quoted = {ticket.side.other.noun: ticket.pays(response.net)}
        response = structs.replace(response, net=None, **quoted)
    prices = [price for price in (response.bid, response.offer) if price is not None]
    if broken := [ruling for price in prices for ruling in bounds.tick(floor.ticks_of(key), price)]:
        return e.breaches(response.who, key, broken)
    broken += _two_sided_faults(floor, key, response)
    for side in Side:
        if _retreats(floor, key, response, side):
            broken += _backing_away(floor, key, response.who, side)
    floor.auctions[key].hear(response, floor.crowd[response.who], floor.now)
    if floor.terms.parity:
        floor.auctions[key].level(response.who, floor.now, floor.clock, floor.terms.parity)
    _note_the_answer(floor, key, response.who)
    return [e.Responded(key, response), *e.breaches(response.who, key, broken)]


def _note_the_answer(floor: FloorState, key: str, member: str) -> None:
    """Record that a member's quote answers each open request in its series, or in a strategy with that leg.

    A repeat of a standing price answers only a broker's first request, so asking again earns nobody a guarantee.
    """
    fresh = any(voice.party == member and voice.made == floor.now for voice in floor.auctions[key].voices.values())
    for broker in floor.brokers.values():
        for asked, request in broker.requests.items():
            concerned = asked == key or any(leg.series == key for leg in floor.series[asked].legs)
            if concerned and request.open and (fresh or request.quoted is None):
                broker.requests[asked] = request.answered_by(member, floor.now)


def _two_sided_faults(floor: FloorState, key: str, response: c.Respond) -> Iterator[Ruling]:
    """The rules that a member's market breaks by being locked, crossed or too wide.

    A one-sided response is no fault if it takes the price at which the member stands on the other side. The width limit
    binds only a maker, and only in a single series.
    """
    bid, offer = (_price_after(floor, key, response, side) for side in Side)
    one_sided = response.bid is None or response.offer is None
    if bid is None or offer is None or (one_sided and (bid == offer or floor.crowd[response.who] is Role.BROKER)):
        return
    width = offer - bid
    said = f"{response.who}'s market is {market_text(bid, offer)}"
    if width <= 0:
        yield Ruling(rules.MAKER_CROSSED, f"{said}: that bid is not below that offer.")
    elif width > WIDEST_QUOTE and floor.crowd[response.who] is not Role.BROKER and not floor.series[key].legs:
        yield Ruling(rules.MAKER_WIDTH, f"{said}, which is {dollars(width)} wide. The most is {dollars(WIDEST_QUOTE)}.")


def _price_after(floor: FloorState, key: str, response: c.Respond, side: Side) -> int | None:
    """A member's price on one side after a response.

    If the response names none, an earlier price still counts, unless the market has moved since it was spoken.
    """
    standing = floor.auctions[key].voices.get((response.who, side))
    if response.price(side) is None and standing and standing.left and standing.repeated > floor.last_move(key):
        return standing.price
    return response.price(side)


def _retreats(floor: FloorState, key: str, response: c.Respond, side: Side) -> bool:
    """Whether a response is worse on one side, in price or in size, than what the member has standing."""
    standing, price = floor.auctions[key].voices.get((response.who, side)), response.price(side)
    if standing is None or price is None:
        return False
    return side.prefers(price, standing.price) or (price == standing.price and response.size < standing.left)


def _backing_away(floor: FloorState, key: str, member: str, side: Side) -> Iterator[Ruling]:
    """The breach, if any, of a member who withdraws or worsens his bid or offer now."""
    voice = floor.auctions[key].voices.get((member, side))
    if voice is None or floor.last_move(key) > voice.repeated:
        return
    if voice not in floor.takeable(key, side, None):
        return
    for who in floor.brokers:
        if _owed_a_turn(floor, who, key, voice):
            said = f"{member} {'bid' if side is Side.BUY else 'offered'} {dollars(voice.price)} for {voice.left}"
            yield Ruling(rules.MAKER_FIRM, f"{said}, which met {who}'s price, and left it before {who} could trade.")
            return


def _owed_a_turn(floor: FloorState, who: str, key: str, voice: Voice) -> bool:
    """Whether a broker who is still at work has a bid or offer standing that meets the voice."""
    if floor.brokers[who].finished:
        return False
    brokers_voices = (each for each in floor.auctions[key].queue(voice.side.other) if each.broker == who)
    return any(each.side.within(voice.price, each.price) for each in brokers_voices)


def _meet(floor: FloorState, key: str, meet: c.Meet) -> list[Event]:
    series = floor.series[key]
    if series.phase is not Phase.OPEN:
        return [e.Refused("The series is not open, so nothing can trade.")]
    if meet.who == meet.with_:
        return [e.Refused(f"{meet.who} cannot be on both sides of a trade.")]
    broken = meeting_faults(floor, key, meet)
    if bounds.impossible(broken):
        return e.breaches(meet.who, key, broken)
    floor.auctions[key].fill(meet.who, meet.side, meet.size)
    if meet.with_ == c.BOOK:
        done = trades.take_book(floor, series, meet.who, meet.side, meet.price, meet.size)
        return [*done, *e.breaches(meet.who, key, broken)]
    floor.auctions[key].fill(meet.with_, meet.side.other, meet.size)
    buyer, seller = (meet.who, meet.with_) if meet.side is Side.BUY else (meet.with_, meet.who)
    events: list[Event] = [e.Traded(key, buyer, seller, meet.price, meet.size, e.Rank.CROWD)]
    if series.legs:
        prices = leg_search.lawful_prices(floor, series.legs, meet.price) or {}
        events += spreads.leg_trades(series.legs, buyer, seller, prices, meet.size)
    return events + e.breaches(meet.who, key, broken)
