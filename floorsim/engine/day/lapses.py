"""Lets a crowd's quote lapse, on a floor that gives quotes a life, and judges a broker who then acts on it.

A quote lapses only at the end of a step, so a broker is never charged with what he could not see. A lapse takes back no
member's bid or offer: whoever has taken the broker's price is still bound by that, and still owed his share.
"""

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.broker import ledger
from floorsim.engine.day import rules
from floorsim.engine.events import Event, Ruling
from floorsim.engine.quote_life import GivenQuote, Lapse, QuoteLife
from floorsim.engine.state.broker_state import Broker
from floorsim.engine.state.floor_state import FloorState
from floorsim.market.orders import Market, Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Ticket


def relies_on_lapsed(floor: FloorState, step: c.Command) -> bool:
    """Whether a step would trade or cross on a lapsed quote.

    It does not if it honours a price that was taken, or takes one that has been spoken since the lapse.
    """
    if not isinstance(step, c.Trade | c.Cross) or (ticket := floor.ticket(step.ticket_ids[0])) is None:
        return False
    given = floor.request_of(ticket).given
    if given is None or given.lapse is None or given.charged:
        return False
    if isinstance(step, c.Cross):
        return True
    price = ticket.pays(step.price)
    is_taken = any(voice.price == price for voice in floor.takers(ticket))
    facing = floor.auction_of(ticket).queue(ticket.side.other)
    is_fresh = any(step.with_ in (x.party, x.speaker) and x.repeated >= given.lapsed_at for x in facing)
    return not (is_taken or is_fresh or step.with_ == c.ERROR_ACCOUNT)


def follow(floor: FloorState, life: QuoteLife, step: c.Command, events: list[Event], *, relied: bool) -> None:
    """Add to a step's events its breach, if it `relied` on a lapsed quote, and each lapse that has come about."""
    if relied and any(isinstance(event, e.Execution) for event in events):
        events[:] = [*(x for x in events if not isinstance(x, e.Upheld)), *_charge(floor, floor.brokers[step.who])]
    for event in events:
        if isinstance(event, e.Waited):
            _note_the_quote(floor, floor.brokers[step.who], event.series, event.market)
    for broker in floor.brokers.values():
        for key, given in _in_effect(floor, broker):
            if found := _lapse(floor, life, broker, key, given):
                _change(broker, key, structs.replace(given, lapse=found[0], why=found[1], lapsed_at=floor.now))
        events += _news(floor, broker)


def is_due(floor: FloorState, now: float) -> bool:
    """Whether a quote has outlived its time by `now`, and has yet to lapse."""
    life = floor.terms.quote_life
    return life is not None and any(
        now - given.seconds > life.seconds
        for broker in floor.brokers.values()
        for _, given in _in_effect(floor, broker)
    )


def matters(floor: FloorState, broker: Broker, key: str) -> bool:
    """Whether a broker has more to do in a series than to let his orders rest, in the book or bid or offered aloud."""
    working = [ticket for ticket in floor.working(broker.name) if ticket.series == key]
    is_crossing = len({ticket.side for ticket in working}) > 1
    return is_crossing or not all(_is_resting(floor, ticket) for ticket in working)


def _news(floor: FloorState, broker: Broker) -> list[Event]:
    """Each lapse is told once, and not until it matters."""
    events: list[Event] = []
    for key, request in broker.requests.items():
        given = request.given
        if given and given.lapse and not (given.told or given.charged or request.open) and matters(floor, broker, key):
            _change(broker, key, structs.replace(given, told=True))
            events.append(e.QuoteLapsed(broker.name, key, given.lapse, given.why))
    return events


def _is_resting(floor: FloorState, ticket: Ticket) -> bool:
    voice, price = floor.voice_of(ticket), floor.best_facing(ticket)
    is_answered = voice is not None and voice.made < floor.request_of(ticket).waited_at
    return is_answered and (price is None or not ticket.accepts(price))


def _in_effect(floor: FloorState, broker: Broker) -> list[tuple[str, GivenQuote]]:
    """The quotes that can still lapse: those in a series in which the broker has a live order, and is not asking."""
    live = {ticket.series for ticket in broker.tickets.values() if ledger.is_live(floor, ticket)}
    return [
        (key, request.given)
        for key, request in broker.requests.items()
        if key in live and request.given and not (request.given.lapse or request.open or broker.finished)
    ]


def _lapse(floor: FloorState, life: QuoteLife, broker: Broker, key: str, given: GivenQuote) -> tuple[Lapse, str] | None:
    if floor.stock is not None and given.stock is not None and 0 < life.move <= abs(floor.stock - given.stock):
        return Lapse.STOCK, f"the stock has moved from {dollars(given.stock)} to {dollars(floor.stock)}"
    if floor.clock - given.seconds > life.seconds:
        return Lapse.TIME, f"more than {life.seconds} seconds have passed"
    market = floor.crowd_market(key, broker.name)
    if _betters(market, given.market) and not _answers_his_price(floor, broker, key):
        return Lapse.IMPROVED, f"it has been improved, from {given.market} to {market}"
    return None


def _betters(market: Market, old: Market) -> bool:
    prices = ((side, market.price(side), old.price(side)) for side in Side)
    return any(new is not None and (was is None or side.prefers(was, new)) for side, new, was in prices)


def _answers_his_price(floor: FloorState, broker: Broker, key: str) -> bool:
    """Whether the crowd is answering the broker's bid or offer, or has taken it. That is the auction going on."""
    for ticket in broker.tickets.values():
        voice = floor.voice_of(ticket) if ticket.series == key else None
        if voice and (voice.repeated > broker.request(key).waited_at or floor.takers(ticket)):
            return True
    return False


def _note_the_quote(floor: FloorState, broker: Broker, key: str, market: Market) -> None:
    """A wait that ends a request begins a quote's life. Any other only notes where the crowd now stands."""
    request = broker.request(key)
    given = request.given
    if given and given.step > request.asked_at:
        _change(broker, key, structs.replace(given, market=market))
    elif request.asked:
        _change(broker, key, GivenQuote(floor.now, floor.clock, floor.stock, market))
        if given and given.lapse:
            _forget_overtaken(floor, broker, key, market)


def _forget_overtaken(floor: FloorState, broker: Broker, key: str, market: Market) -> None:
    """A price that was shown against a lapsed quote has no precedence over a better one in the new quote."""
    voices = floor.auctions[key].voices
    for place, voice in list(voices.items()):
        best = market.price(voice.side)
        if voice.broker == broker.name and best is not None and voice.side.prefers(voice.price, best):
            as_if_new = structs.replace(voice.exposures[-1], at=floor.now, quoted=market, crowd=market)
            voices[place] = structs.replace(voice, exposures=(as_if_new,))


def _charge(floor: FloorState, broker: Broker) -> list[Event]:
    key = broker.current
    request = broker.request(key)
    assert request.given is not None
    _change(broker, key, structs.replace(request.given, charged=True))
    owed = "You had asked again, and not let the crowd finish." if request.open else "You did not ask again."
    finding = f"The crowd's quote of {request.quoted} had lapsed: {request.given.why}. {owed}"
    return e.breaches(broker.name, key, [Ruling(rules.LAPSED_QUOTE, finding)])


def _change(broker: Broker, key: str, given: GivenQuote) -> None:
    broker.requests[key] = structs.replace(broker.request(key), given=given)
