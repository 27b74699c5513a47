"""Who speaks next. The crowd keeps no state: its next step follows from the line of play so far."""

from collections.abc import Iterator

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.training import minds
from floorsim.training.dice import draw
from floorsim.training.history import Moment
from floorsim.training.situation import Cue, Situation, Trigger

_ANSWERS = (Trigger.ASK, Trigger.OFFICIAL, Trigger.SHOW)


class Turn(Struct, frozen=True):
    command: c.MarketCommand | c.Respond
    cue: tuple[int, int] | None = None


def answering(head: Moment) -> bool:
    """Whether the crowd has the floor: the broker called out, and has neither waited nor cut it off."""
    for moment in reversed(head.line()):
        for event in moment.events if moment.by_trainee else ():
            if isinstance(event, e.Asked | e.Shown):
                return True
            if isinstance(event, e.Waited | e.Traded | e.Crossed | e.Booked | e.Finished):
                return False
    return False


def next_answer(situation: Situation, head: Moment) -> Turn | None:
    """The next answer to whatever the broker has called out since he last waited."""
    line = head.line()
    for call in _unanswered(head, line):
        for number, cue in enumerate(situation.cues):
            if cue.on in _ANSWERS and _matches(cue, call):
                count = sum(_matches(cue, moment) for moment in line if moment.number <= call.number)
                if count >= cue.nth and (turn := _unfired(number, cue, line)):
                    return structs.replace(turn, command=_at_shown_price(turn.command, cue, call))
        if response := next(_minds(situation, head, call, line), None):
            return Turn(response)
    return None


def next_unprompted(situation: Situation, head: Moment) -> Turn | None:
    """The next step of a cue that does not wait to be asked: at the start, on a trade or booking, or at a time."""
    line = head.line()
    for number, cue in enumerate(situation.cues):
        due = {
            Trigger.START: True,
            Trigger.TIME: head.at >= cue.at,
        }
        if cue.on in (Trigger.TRADE, Trigger.BOOK):
            due[cue.on] = sum(_matches(cue, moment) for moment in line) >= cue.nth
        if due.get(cue.on) and (turn := _unfired(number, cue, line)):
            return turn
    return None


def _unanswered(head: Moment, line: list[Moment]) -> Iterator[Moment]:
    floor = head.floor
    pit = floor.pits[floor.current]
    for moment in line:
        if moment.floor.now > pit.waited_at and moment.floor.current == floor.current:
            match moment.events:
                case (e.Asked(), *_):
                    yield moment
                case (e.Shown(ticket, price), *_) if pit.exposures(ticket, price) and floor.balance(
                    floor.tickets[ticket]
                ):
                    yield moment


def _matches(cue: Cue, moment: Moment) -> bool:
    if not moment.by_trainee or cue.series not in (None, moment.floor.current):
        return False
    match moment.events:
        case (e.Asked(official=official), *_):
            return cue.on is Trigger.ASK or (cue.on is Trigger.OFFICIAL and official)
        case (e.Shown(ticket, price), *_):
            side = moment.floor.tickets[ticket].side
            return cue.on is Trigger.SHOW and cue.side in (None, side) and side.other.within(price, cue.price)
        case (e.Traded() | e.Crossed(), *_):
            return cue.on is Trigger.TRADE
        case (e.Booked(), *_):
            return cue.on is Trigger.BOOK
    return False


def _unfired(number: int, cue: Cue, line: list[Moment]) -> Turn | None:
    fired = {moment.entry.cue for moment in line if moment.entry}
    return next((Turn(step, (number, n)) for n, step in enumerate(cue.steps) if (number, n) not in fired), None)


def _at_shown_price(command: c.MarketCommand | c.Respond, cue: Cue, call: Moment) -> c.MarketCommand | c.Respond:
    """Someone cued to take one price takes any that is better for him."""
    shown = call.events[0]
    if isinstance(command, c.Respond) and isinstance(shown, e.Shown) and cue.price is not None:
        side = call.floor.tickets[shown.ticket].side.other
        if command.price(side) == cue.price:
            return structs.replace(command, **{side.noun: shown.price})
    return command


def _minds(situation: Situation, head: Moment, call: Moment, line: list[Moment]) -> Iterator[c.Respond]:
    floor, event, seed = head.floor, call.events[0], situation.seed
    occasion = event.price if isinstance(event, e.Shown) else "ask"
    cued = {
        moment.step.who
        for moment in line
        if moment.number > call.number and moment.entry and moment.entry.cue and isinstance(moment.step, c.Respond)
    }
    # Those who answer as one draw as one, so that they speak one straight after another.
    for member in sorted(situation.crowd, key=lambda m: draw(seed, "" if m.together else m.id, occasion)):
        if member.value is None or member.id in cued:
            continue
        if isinstance(event, e.Shown):
            response = minds.take(floor, member, member.value, seed, event)
        else:
            response = minds.quote(floor, member, member.value)
        if response:
            yield response
