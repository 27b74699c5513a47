"""Builds the view of a moment."""

from collections.abc import Iterator
from functools import lru_cache
from weakref import WeakKeyDictionary

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.commands import Manner
from floorsim.engine.electronic import explanation, orders
from floorsim.engine.floor import Floor
from floorsim.market.book import Book
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.tickets import Client, Ticket
from floorsim.training import bulletins, speech
from floorsim.training import view as v
from floorsim.training.history import Moment
from floorsim.training.journal import Mode
from floorsim.training.situation import Situation

_ANNOUNCED = (c.Halt, c.EndOfDay, c.CorporateAction, c.Override, c.LateOpen, c.Return, c.Rebook)
_TOLD = {calls: WeakKeyDictionary[Moment, tuple[v.Line, ...]]() for calls in (False, True)}


def view_of(situation: Situation, mode: Mode, moment: Moment, *, debrief: bool = False) -> v.FloorView:
    """The floor as it stood. Only a debrief shows hidden size, or an Exam's breaches."""
    floor, line = moment.floor, moment.line()
    return v.FloorView(
        title=situation.title,
        brief=situation.brief,
        mode=mode,
        at=moment.at,
        stock=floor.stock,
        ticks=floor.ticks,
        series={key: _series(moment, line, key, debrief) for key in floor.series},
        current=floor.current,
        tickets=tuple(_ticket(floor, ticket) for ticket in floor.tickets.values()),
        crowd=tuple(v.MemberView(member, role) for member, role in floor.crowd.items()),
        transcript=tuple(said for each in line for said in _told(each, debrief or mode is not Mode.EXAM)),
        licence=f"You {floor.terms.licence.label}."
        * any(t.client is not Client.ATP_HOLDER for t in floor.tickets.values()),
        index=floor.terms.index,
        ends=60 * situation.minutes if floor.shift else None,
        finished=floor.finished,
        done=tuple(name for each in line if each.by_trainee for name in _names(each.command)),
    )


def words(moment: Moment) -> str:
    """What the broker said in a step of his."""
    step = moment.step
    return speech.phrase(step, moment.before.floor.held()) if isinstance(step, c.BrokerCommand) else ""


def _told(moment: Moment, calls: bool) -> tuple[v.Line, ...]:
    """A moment never changes, and every later view tells it again."""
    if (lines := _TOLD[calls].get(moment)) is None:
        lines = _TOLD[calls][moment] = tuple(transcript(moment, calls=calls))
    return lines


def transcript(moment: Moment, *, calls: bool) -> Iterator[v.Line]:
    def line(speaker: str, text: str, tone: v.Tone) -> v.Line:
        return v.Line(moment.number, moment.at, speaker, text, tone)

    if moment.by_trainee and not isinstance(moment.step, c.Wait):
        yield line(speech.YOU, words(moment), v.Tone.YOU)
    for event in moment.events:
        if isinstance(event, e.Responded):
            said = event.response
            manner = " (together)" if said.together else " (on a parity)" if said.tied else ""
            customer = any(
                voice.customer for voice in moment.floor.pits[event.series].voices.values() if voice.member == said.who
            )
            spoken = _response(moment.floor, event) + _to_the_order(moment.floor, event)
            yield line(said.who, spoken + (", Customer" if customer else "") + manner, v.Tone.CROWD)
        elif isinstance(event, e.Passed):
            yield line(event.who, speech.passing(out=event.out), v.Tone.CROWD)
        elif isinstance(event, e.Cancelled) and isinstance(moment.step, c.Amend | c.Withdraw):
            continue  # the client's call has said so
        elif text := speech.narrate(event, moment.floor):
            traded = isinstance(event, e.Execution | e.LegTraded | e.Printed)
            news = isinstance(event, e.Told) or moment.injected
            yield line("", text, v.Tone.TRADE if traded else v.Tone.NEWS if news else v.Tone.NOTE)
        elif isinstance(event, e.Rested) and event.order.id in moment.floor.tickets:
            yield line("", next(explanation.stages([event])).ruling.finding, v.Tone.NOTE)
        elif isinstance(event, e.Noted) and isinstance(moment.step, _ANNOUNCED) and event is moment.events[0]:
            yield line("", event.ruling.finding, v.Tone.NOTE)
    if moment.breaches and calls:
        titles = dict.fromkeys(breach.ruling.rule.title for breach in moment.breaches)
        yield line(speech.OFFICIAL, f"Breach. {'. '.join(titles)}.", v.Tone.BREACH)
    if moment.breaches and len(moment.breaches) == len(moment.events):
        yield line("", "That cannot be done, so nothing changes.", v.Tone.NOTE)


def _response(floor: Floor, event: e.Responded) -> str:
    """A member names his series when it is one leg of what the broker asked about."""
    leg = any(each.series == event.series for each in floor.series[floor.current].legs)
    return f"{event.series}, " * (leg or event.series != floor.current) + speech.response(event.response)


def _to_the_order(floor: Floor, event: e.Responded) -> str:
    for ticket in floor.tickets.values():
        price = event.response.price(ticket.side.other)
        if ticket.legs and ticket.series == event.series and price is not None:
            return f" ({ticket.priced(price)} for {ticket.id})"
    return ""


def workings(moment: Moment, *, debrief: bool = False) -> tuple[e.Ruling, ...]:
    """What the electronic market did in a step. Outside a debrief, a hidden order that was passed over goes untold."""
    floor = moment.floor
    hidden = tuple(
        f"{name} "
        for series in floor.series.values()
        for name, entry in series.book.orders.items()
        if not (entry.shown or debrief or name in floor.tickets)
    )
    rulings = (stage.ruling for stage in explanation.stages(list(moment.events)))
    return tuple(ruling for ruling in rulings if not ruling.finding.startswith(hidden))


def _names(step: c.Command) -> list[str]:
    match step:
        case c.Ask(official=True):
            return ["official", "ask"]
        case c.Trade():
            return [f"trade {step.with_}", "trade"]
    return [c.verb(step)]


def _ticket(floor: Floor, ticket: Ticket) -> v.TicketView:
    pit, balance = floor.pit_of(ticket), floor.balance(ticket)
    showing = pit.showings.get(ticket.id)
    disclosed = tuple(str(kind) for each, kind in pit.disclosures if each == ticket.id)
    shown = showing.price if showing and balance else None
    posted = floor.on_screen(ticket)
    order = orders.find(floor.series_of(ticket), ticket.id)
    price = "the market" if order is None or order.price is None else dollars(order.price)
    terms = ", ".join([f"at {price}", *bulletins.marks(order)]) if order else ""
    return v.TicketView(
        ticket,
        balance,
        floor.filled(ticket),
        floor.in_book(ticket),
        shown,
        disclosed,
        terms,
        posted,
        ticket.id in floor.closed,
    )


def _series(moment: Moment, line: list[Moment], key: str, debrief: bool) -> v.SeriesView:
    series, pit = moment.floor.series[key], moment.floor.pits[key]
    numbers, bubbles = _order_spoken(line, key)
    start = line[0].before if line else moment
    return v.SeriesView(
        key=key,
        name=series.name,
        nbbo=moment.floor.screens(key),
        book=_rows(series.book, frozenset(moment.floor.tickets), debrief),
        away=tuple(series.away.values()),
        standing=tuple(
            v.Standing(voice.member, side, voice.price, voice.left, numbers[voice.place], voice.manner, voice.customer)
            for side in Side
            for voice in pit.live(side)
        ),
        bubbles=bubbles,
        prints=tuple(
            v.Print(each.at, event.price, event.size, isinstance(event, e.Crossed))
            for each in line
            for event in each.events
            if isinstance(event, e.Execution | e.LegTraded | e.Printed) and event.series == key
        ),
        samples=tuple(v.Sample(each.at, *each.markets[key]) for each in (start, *line)),
        official=pit.official,
        state="" if series.legs else bulletins.state(moment.floor, series) + _posted(moment.floor, key),
        phase=bulletins.PHASES[series.phase],
        legs=series.legs,
    )


@lru_cache(16)
def _rows(book: Book, tickets: frozenset[str], debrief: bool) -> tuple[v.BookRow, ...]:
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
    for ticket in floor.tickets.values():
        if ticket.series == key and floor.on_screen(ticket):
            showing = floor.pits[key].showings.get(ticket.id)
            price = showing.price if showing else ticket.stated or 0
            words += f" Your {dollars(price)} {ticket.side.noun} is posted beside it."
    return words


def _order_spoken(line: list[Moment], key: str) -> tuple[dict[int, int], dict[str, v.Bubble]]:
    """The number of each response, by its time, and each member's latest. Voices heard as one share a number.

    A strategy and its legs are counted together, because it matters which was answered first.
    """
    listed = line[0].floor.series if line else {}
    families = [{name, *(leg.series for leg in series.legs)} for name, series in listed.items() if series.legs]
    family = {key, *(name for each in families if key in each for name in each)}
    numbers: dict[int, int] = {}
    bubbles: dict[str, v.Bubble] = {}
    count, previous = 0, Manner.ALONE
    for moment in line:
        event = moment.events[0] if moment.events else None
        if isinstance(event, e.Responded) and event.series in family:
            said = event.response
            count += said.manner is Manner.ALONE or said.manner is not previous
            numbers[moment.floor.now], previous = count, said.manner
            sides = [side for side in Side if said.price(side) is not None]
            side = sides[0] if len(sides) == 1 else None
            text = f"{event.series}, " * (event.series != key) + speech.response(said)
            bubbles[said.who] = v.Bubble(text, count, said.manner, side, said.size, True)
        elif isinstance(event, e.Passed) and event.series == key:
            bubbles[event.who] = v.Bubble(speech.passing(out=event.out), 0, Manner.ALONE, None, 0, True)
        elif moment.by_trainee:
            previous = Manner.ALONE
            if not isinstance(event, e.Waited | e.Disclosed):
                bubbles = {who: structs.replace(bubble, fresh=False) for who, bubble in bubbles.items()}
    return numbers, bubbles
