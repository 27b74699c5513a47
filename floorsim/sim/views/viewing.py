"""Builds the view of a moment."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile
from weakref import WeakKeyDictionary

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.commands import Manner
from floorsim.engine.electronic import explanation, orders
from floorsim.engine.floor import Floor
from floorsim.engine.outcry.auction import Role
from floorsim.market.book import ConsolidatedBook
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Client, Ticket
from floorsim.sim.journal.entries import Mode
from floorsim.sim.journal.history import Moment
from floorsim.sim.situations.situation import Situation
from floorsim.sim.views import view as v
from floorsim.sim.wording import floor_words, market_words

_ANNOUNCED = (c.Halt, c.EndOfDay, c.CorporateAction, c.Override, c.LateOpen, c.Return, c.Rebook)
_PRINTS = e.Execution | e.LegTraded | e.Printed
_TOLD = {calls: WeakKeyDictionary[Moment, tuple[v.TranscriptLine, ...]]() for calls in (False, True)}


class _Speaking(Struct, frozen=True):
    """The order in which the crowd has spoken in one series. Voices heard as one share a number."""

    numbers: dict[int, int] = {}  # of each bid or offer that stands, by its `Voice.place`
    bubbles: dict[str, v.Bubble] = {}  # each member's latest words
    count: int = 0
    previous: Manner = Manner.ALONE  # how the last voice spoke, unless the broker has done something since


def view_of(
    situation: Situation, mode: Mode, moment: Moment, *, debrief: bool = False, past: bool = True
) -> v.FloorView:
    """The floor as it stood. Only a debrief shows hidden size, or an Exam's breaches.

    Without the `past`, the line of play that led to the moment is left out.
    """
    floor, line = moment.floor, moment.line() if past else []
    from_outside = any(ticket.client is not Client.ATP_HOLDER for ticket in floor.broker.tickets.values())
    return v.FloorView(
        title=situation.title,
        brief=situation.brief,
        mode=mode,
        at=moment.at,
        stock=floor.stock,
        ticks=floor.ticks,
        series={key: _series(moment, line, key, debrief) for key in _known_series(moment)},
        current=floor.broker.current,
        tickets=tuple(_ticket(floor, ticket) for ticket in floor.broker.tickets.values()),
        crowd=tuple(v.MemberView(member, role) for member, role in _others(floor).items()),
        transcript=tuple(said for each in line for said in _told(each, debrief or mode is not Mode.EXAM)),
        licence=f"You {floor.terms.licence.label}." if from_outside else "",
        index=floor.terms.index,
        ends=60 * situation.minutes if floor.shift else None,
        finished=floor.finished,
        done=tuple(name for each in line if each.by_trainee for name in _names(each.command)),
    )


def told_after(moment: Moment, entry: int, *, calls: bool) -> list[v.TranscriptLine]:
    """The part of a moment's transcript that followed the journal's entry of that number."""
    latest_first = list(takewhile(lambda each: each.number > entry, moment.back()))
    return [said for each in reversed(latest_first) for said in _told(each, calls)]


def steps_done(moment: Moment) -> Counter[str]:
    """How many times each name is in the view's `done`."""
    return moment.fold(_count_step, Counter[str]())


def _count_step(done: Counter[str], moment: Moment) -> Counter[str]:
    return done + Counter(_names(moment.command)) if moment.by_trainee else done


def _known_series(moment: Moment) -> list[str]:
    """Every series, but for a strategy that only other brokers hold and that nobody has yet spoken of."""
    floor = moment.floor
    if len(floor.brokers) == 1:
        return list(floor.series)
    broker = floor.broker
    known = {ticket.series for ticket in (*broker.tickets.values(), *broker.coming.values())}
    known |= moment.fold(_add_series_spoken_of, frozenset[str]())
    return [key for key, series in floor.series.items() if not series.legs or key in (*known, broker.current)]


def _add_series_spoken_of(known: frozenset[str], moment: Moment) -> frozenset[str]:
    spoken = {event.series for event in moment.events if isinstance(event, e.Asked | e.Responded | e.Execution)}
    spoken |= {moment.floor.current for event in moment.events if isinstance(event, e.Shown)}
    return known if spoken <= known else known | spoken


def _others(floor: Floor) -> dict[str, Role]:
    """Everyone in the pit but the participant in the seat."""
    everyone = floor.crowd | dict.fromkeys(floor.brokers, Role.BROKER)
    return {name: role for name, role in everyone.items() if name != floor.seat}


def words(moment: Moment) -> str:
    """What the broker said in a step of his."""
    step = moment.step
    return floor_words.phrase(step, moment.before.floor.held()) if isinstance(step, c.BrokerCommand) else ""


def _told(moment: Moment, calls: bool) -> tuple[v.TranscriptLine, ...]:
    """A moment never changes, and every later view tells it again."""
    if (lines := _TOLD[calls].get(moment)) is None:
        lines = _TOLD[calls][moment] = tuple(transcript(moment, calls=calls))
    return lines


def transcript(moment: Moment, *, calls: bool) -> Iterator[v.TranscriptLine]:
    def line(speaker: str, text: str, tone: v.Tone) -> v.TranscriptLine:
        return v.TranscriptLine(moment.number, moment.at, speaker, text, tone)

    if moment.by_trainee and not isinstance(moment.step, c.Wait):
        yield line(floor_words.YOU, words(moment), v.Tone.YOU)
    others = isinstance(moment.step, c.BrokerCommand) and not moment.by_trainee
    if others and (overheard := _overheard(moment)):
        yield line(moment.command.who, overheard, v.Tone.CROWD)
    private = others or _for_another_broker(moment)
    for event in moment.events:
        if not concerns_seat(event, moment.floor) or (private and isinstance(event, e.Waited | e.Refused)):
            continue
        event = _as_overheard(event, moment.floor)
        if isinstance(event, e.Responded):
            said = event.response
            manner = " (together)" if said.together else " (on a parity)" if said.tied else ""
            customer = any(
                voice.customer
                for voice in moment.floor.auctions[event.series].voices.values()
                if voice.party == said.who
            )
            spoken = _response(moment.floor, event) + _to_the_order(moment.floor, event)
            yield line(said.who, spoken + (", Customer" if customer else "") + manner, v.Tone.CROWD)
        elif isinstance(event, e.Passed):
            yield line(event.who, floor_words.passing(out=event.out), v.Tone.CROWD)
        elif isinstance(event, e.Cancelled) and isinstance(moment.step, c.Amend | c.Withdraw):
            continue  # the client's call has said so
        elif text := floor_words.narrate(event, moment.floor):
            traded = isinstance(event, _PRINTS)
            news = isinstance(event, e.News) or moment.injected
            yield line("", text, v.Tone.TRADE if traded else v.Tone.NEWS if news else v.Tone.NOTE)
        elif isinstance(event, e.Rested) and event.order.id in moment.floor.broker.tickets:
            yield line("", next(explanation.stages([event])).ruling.finding, v.Tone.NOTE)
        elif (
            isinstance(event, e.Noted)
            and isinstance(moment.step, _ANNOUNCED)
            and not others
            and event is moment.events[0]
        ):
            yield line("", event.ruling.finding, v.Tone.NOTE)
    if moment.breaches and calls:
        titles = dict.fromkeys(breach.ruling.rule.title for breach in moment.breaches)
        yield line(floor_words.OFFICIAL, f"Breach. {'. '.join(titles)}.", v.Tone.BREACH)
    if moment.breaches and len(moment.breaches) == len(moment.events):
        yield line("", "That cannot be done, so nothing changes.", v.Tone.NOTE)


def _for_another_broker(moment: Moment) -> bool:
    """Whether a step is a client's call about a ticket that is not the seat's."""
    step, floor = moment.step, moment.floor
    return isinstance(step, c.Arrive | c.Amend | c.Withdraw) and floor.holders.get(step.ticket) != floor.seat


def concerns_seat(event: e.Event, floor: Floor) -> bool:
    """Whether an event is public, or is about the business of the participant in the seat."""
    match event:
        case e.TicketArrived() | e.TicketAmended() | e.TicketCancelled() | e.TurnEnded() | e.HandedBack():
            return floor.holders[event.ticket] == floor.seat
        case e.Cancelled() | e.Routed():
            return floor.holders.get(event.id, floor.seat) == floor.seat
        case e.CalledAway():
            return event.broker == floor.seat
    return True


def _as_overheard(event: e.Event, floor: Floor) -> e.Event:
    """A trade with another broker's ticket is heard as a trade with that broker."""
    if len(floor.brokers) == 1 or not isinstance(event, e.Execution | e.LegTraded):
        return event
    buyer, seller = (
        name if name in floor.broker.tickets else floor.holders.get(name, name) for name in (event.buyer, event.seller)
    )
    return structs.replace(event, buyer=buyer, seller=seller)


def _overheard(moment: Moment) -> str:
    """What the crowd hears of another broker's step. It learns no limit, and no size that he does not show."""
    match moment.events[0] if moment.events else None:
        case e.Asked(official=official):
            return "official, how's the market" if official else "how's the market"
        case e.Disclosed(name, c.Disclosure.TERMS) if ticket := moment.floor.ticket(name):
            return ticket.contingency or "no contingency"
        case e.Disclosed(as_=kind):
            return f"{kind} order"
        case e.Shown(name, price, size) if ticket := moment.floor.ticket(name):
            return floor_words.quote(ticket.side, price, size) + (", Customer" if ticket.is_customer else "")
        case e.TakenDown():
            return floor_words.passing(out=True)
    return ""


def _response(floor: Floor, event: e.Responded) -> str:
    """A member names his series when it is one leg of what the broker asked about."""
    leg = any(each.series == event.series for each in floor.series[floor.current].legs)
    return f"{event.series}, " * (leg or event.series != floor.current) + floor_words.response(event.response)


def _to_the_order(floor: Floor, event: e.Responded) -> str:
    for ticket in floor.broker.tickets.values():
        price = event.response.price(ticket.side.other)
        if ticket.legs and ticket.series == event.series and price is not None:
            return f" ({ticket.priced(price)} for {ticket.id})"
    return ""


def workings(moment: Moment, *, debrief: bool = False) -> tuple[e.Ruling, ...]:
    """What the electronic market did in a step. Outside a debrief, a hidden order that was passed over goes untold."""
    known = (None, *moment.floor.broker.tickets)
    events = [x for x in moment.events if debrief or not isinstance(x, e.Noted) or x.passed_over in known]
    return tuple(stage.ruling for stage in explanation.stages(events))


def _names(step: c.Command) -> list[str]:
    match step:
        case c.Ask(official=True):
            return ["official", "ask"]
        case c.Trade():
            return [f"trade {step.with_}", "trade"]
    return [c.verb(step)]


def _ticket(floor: Floor, ticket: Ticket) -> v.TicketView:
    balance, showing = floor.balance(ticket), floor.voice_of(ticket)
    disclosed = tuple(str(kind) for each, kind in floor.request_of(ticket).disclosures if each == ticket.id)
    shown = showing.price if showing and balance else None
    posted = floor.on_screen(ticket)
    order = orders.find(floor.series_of(ticket), ticket.id)
    price = "the market" if order is None or order.price is None else dollars(order.price)
    terms = ", ".join([f"at {price}", *market_words.marks(order)]) if order else ""
    return v.TicketView(
        ticket,
        balance,
        floor.filled(ticket),
        floor.in_book(ticket),
        shown,
        disclosed,
        terms,
        posted,
        ticket.id in floor.broker.closed,
    )


def _series(moment: Moment, line: list[Moment], key: str, debrief: bool) -> v.SeriesView:
    series, auction = moment.floor.series[key], moment.floor.auctions[key]
    speaking = moment.fold(_add_voice, _Speaking(), key, _family(moment.floor, key))
    start = line[0].before if line else moment
    return v.SeriesView(
        key=key,
        name=series.name,
        nbbo=moment.floor.disseminated(key),
        book=_rows(series.book, frozenset(moment.floor.broker.tickets), debrief),
        away=tuple(series.away.values()),
        standing=tuple(
            v.LiveQuote(x.speaker, side, x.price, x.left, speaking.numbers.get(x.place, 0), x.manner, x.customer)
            for side in Side
            for x in auction.queue(side)
            if x.broker != moment.floor.seat
        ),
        bubbles=speaking.bubbles,
        prints=tuple(
            v.PrintView(each.at, event.price, event.size, isinstance(event, e.Crossed))
            for each in line
            for event in each.events
            if isinstance(event, _PRINTS) and event.series == key
        ),
        samples=tuple(v.Sample(each.at, *each.markets[key]) for each in (start, *line)),
        official=moment.floor.broker.request(key).official,
        state="" if series.legs else market_words.state(moment.floor, series) + _posted(moment.floor, key),
        phase=market_words.PHASES[series.phase],
        legs=series.legs,
    )


@lru_cache(16)
def _rows(book: ConsolidatedBook, tickets: frozenset[str], debrief: bool) -> tuple[v.BookRow, ...]:
    """A moment's book never changes, and moments that only words part share one."""
    return tuple(
        v.BookRow(order.id, order.side, x.price, x.shown, order.account, x.hidden if debrief or mine else 0, mine)
        for x in book
        if x.shown or debrief
        for order in [x.order]
        for mine in [order.id in tickets]
    )


def _posted(floor: Floor, key: str) -> str:
    words = ""
    for ticket in floor.broker.tickets.values():
        if ticket.series == key and floor.on_screen(ticket):
            showing = floor.voice_of(ticket)
            price = showing.price if showing else ticket.stated or 0
            words += f" Your {dollars(price)} {ticket.side.noun} is up."
    return words


def _family(floor: Floor, key: str) -> frozenset[str]:
    """A strategy and its legs are counted together, because it matters which was answered first."""
    families = [{name, *(leg.series for leg in series.legs)} for name, series in floor.series.items() if series.legs]
    return frozenset({key}).union(*(family for family in families if key in family))


def _add_voice(speaking: _Speaking, moment: Moment, key: str, family: frozenset[str]) -> _Speaking:
    event = moment.events[0] if moment.events else None
    if isinstance(event, e.Responded) and event.series in family:
        said = event.response
        with_the_last = said.manner is not Manner.ALONE and said.manner is speaking.previous
        number = speaking.count if with_the_last else speaking.count + 1
        sides = [side for side in Side if said.price(side) is not None]
        side = sides[0] if len(sides) == 1 else None
        text = floor_words.response(said) if event.series == key else f"{event.series}, {floor_words.response(said)}"
        return _numbered(speaking, moment, key, said.who, v.Bubble(text, number, said.manner, side, said.size, True))
    if isinstance(event, e.Shown) and not moment.by_trainee and moment.floor.current in family:
        ticket = moment.floor.ticket(event.ticket)
        side = ticket.side if ticket else None
        bubble = v.Bubble(_overheard(moment), speaking.count + 1, Manner.ALONE, side, event.size, True)
        return _numbered(speaking, moment, key, moment.command.who, bubble)
    if isinstance(event, e.Passed) and event.series == key:
        bubble = v.Bubble(floor_words.passing(out=event.out), 0, Manner.ALONE, None, 0, True)
        return structs.replace(speaking, bubbles=speaking.bubbles | {event.who: bubble})
    if not moment.by_trainee:
        return speaking
    bubbles = speaking.bubbles
    if not isinstance(event, e.Waited | e.Disclosed) and any(bubble.fresh for bubble in bubbles.values()):
        bubbles = {who: structs.replace(bubble, fresh=False) for who, bubble in bubbles.items()}
    return structs.replace(speaking, bubbles=bubbles, previous=Manner.ALONE)


def _numbered(speaking: _Speaking, moment: Moment, key: str, who: str, bubble: v.Bubble) -> _Speaking:
    """The order of speaking after a new bid or offer. The numbers of those that are gone are forgotten."""
    places = {voice.place for voice in moment.floor.auctions[key].voices.values()}
    numbers = {place: number for place, number in speaking.numbers.items() if place in places}
    numbers[moment.floor.now] = bubble.number
    return _Speaking(numbers, speaking.bubbles | {who: bubble}, bubble.number, bubble.manner)
