"""Who speaks next. The crowd keeps no state: its next step follows from the line of play so far."""

from collections.abc import Iterator

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.training import live, minds
from floorsim.training.dice import draw
from floorsim.training.history import Moment
from floorsim.training.situation import Cue, Situation, Trigger

_ANSWERS = (Trigger.ASK, Trigger.OFFICIAL, Trigger.SHOW)
Move = c.MarketCommand | c.CrowdCommand


class Turn(Struct, frozen=True):
    command: Move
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


def next_answer(situation: Situation, head: Moment, key: str) -> Turn | None:
    """The next answer to whatever the broker has called out in a series since he last waited."""
    turn = _answer(situation, head, key)
    if turn and key != head.floor.current and isinstance(turn.command, c.CrowdCommand) and not turn.command.series:
        return Turn(structs.replace(turn.command, series=key), turn.cue)
    return turn


def next_unprompted(situation: Situation, head: Moment, now: float) -> Turn | None:
    """The next step that does not wait to be asked: at the start, on a trade or booking, or at a time."""
    for number, cue in enumerate(situation.cues):
        if cue.on in _ANSWERS or not (turn := _unfired(number, cue, head)):
            continue
        if cue.on is Trigger.START or (cue.on is Trigger.TIME and now >= cue.at):
            return turn
        if cue.on is not Trigger.TIME and sum(_matches(cue, moment) for moment in head.line()) >= cue.nth:
            return turn
    if head.floor.shift and now >= 60 * situation.minutes:
        return Turn(c.Bell())
    if not situation.volatility:
        return None
    if out := next(live.stale(situation, head.floor), None):
        return Turn(out)
    beat = 1 + sum(isinstance(moment.step, c.Reprice) for moment in head.line())
    over = situation.minutes and not head.floor.shift
    return Turn(live.move(situation, head.floor, beat)) if now >= beat * live.BEAT and not over else None


def _answer(situation: Situation, head: Moment, key: str) -> Turn | None:
    line = head.line()
    for call in _unanswered(head, line, key):
        for number, cue in enumerate(situation.cues):
            turn = _unfired(number, cue, head) if cue.on in _ANSWERS and _matches(cue, call) else None
            if turn and (cue.nth == 1 or sum(_matches(cue, m) for m in line[: call.floor.now]) >= cue.nth):
                return Turn(_at_shown_price(turn.command, cue, call), turn.cue)
        if response := next(_minds(situation, head, call, line), None):
            return Turn(response)
    return None


def _unanswered(head: Moment, line: list[Moment], key: str) -> Iterator[Moment]:
    floor = head.floor
    pit = floor.pits[key]
    for moment in line[pit.waited_at :]:  # the floor counts its steps from 1, as a line does from 0
        first = moment.events[0] if moment.events and moment.floor.current == key else None
        match first:
            case e.Asked() if pit.asked:
                yield moment
            case e.Shown(ticket, price) if pit.exposures(ticket, price) and floor.balance(floor.tickets[ticket]):
                yield moment


def _matches(cue: Cue, moment: Moment) -> bool:
    if not moment.by_trainee or not moment.events or cue.series not in (None, moment.floor.current):
        return False
    match moment.events[0]:
        case e.Asked(official=official):
            return cue.on is Trigger.ASK or (cue.on is Trigger.OFFICIAL and official)
        case e.Shown(ticket, price):
            side = moment.floor.tickets[ticket].side
            return cue.on is Trigger.SHOW and cue.side in (None, side) and side.other.within(price, cue.price)
        case e.Traded() | e.Crossed():
            return cue.on is Trigger.TRADE
        case e.Booked():
            return cue.on is Trigger.BOOK
    return False


def _unfired(number: int, cue: Cue, head: Moment) -> Turn | None:
    for n, step in enumerate(cue.steps):
        if (number, n) not in head.fired:
            return Turn(step, (number, n))
    return None


def _at_shown_price(command: Move, cue: Cue, call: Moment) -> Move:
    """Someone cued to take one price takes any that is better for him."""
    shown = call.events[0]
    if isinstance(command, c.Respond) and isinstance(shown, e.Shown) and cue.price is not None:
        side = call.floor.tickets[shown.ticket].side.other
        if command.price(side) == cue.price:
            return structs.replace(command, **{side.noun: shown.price})
    return command


def _minds(situation: Situation, head: Moment, call: Moment, line: list[Moment]) -> Iterator[c.CrowdCommand]:
    floor, event, seed, key = head.floor, call.events[0], situation.seed, call.floor.current
    minded = [member for member in situation.crowd if situation.volatility or member.value is not None]
    if not minded:
        return
    occasion = f"{event.price if isinstance(event, e.Shown) else 'ask'}{key * (len(floor.series) > 1)}"
    since = [(m.step, m.entry.cue) for m in line[call.floor.now :] if m.entry and isinstance(m.step, c.CrowdCommand)]
    settled = {step.who for step, cue in since if cue or isinstance(step, c.Pass)}
    for member in sorted(minded, key=lambda m: draw(seed, m.mind, occasion)):
        value = live.value_to(situation, floor, key, member)
        if value is None or member.id in settled:
            continue
        if not isinstance(event, e.Shown):
            yield from filter(None, [minds.quote(floor, key, live.today(situation, key, member), value)])
        elif response := minds.take(floor, member, value, seed, event):
            yield response
        elif situation.volatility and not any(step.who == member.id for step, _ in since):
            voice = floor.pits[key].voices.get((member.id, floor.tickets[event.ticket].side.other))
            if voice is None or not voice.side.within(event.price, voice.price):
                yield c.Pass(member.id)
