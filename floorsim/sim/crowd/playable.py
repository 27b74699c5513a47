"""Makes any situation playable, by giving a crowd with no behaviour the one that its record implies, or a value."""

from collections import Counter
from collections.abc import Container, Iterable

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.events import Responded
from floorsim.engine.floor import SECONDS_PER_STEP
from floorsim.files.errors import InputError, at_key
from floorsim.market.orders import Side
from floorsim.market.tickets import THE_BROKER
from floorsim.sim.journal.entries import Entry, actor_of
from floorsim.sim.situations import limits
from floorsim.sim.situations.situation import Cue, Recorded, Situation, Trigger


def as_drill(situation: Situation) -> Situation:
    """The situation as a drill: at its start, with no recorded steps. Raises InputError if it has no ticket."""
    if not any(ticket.broker == THE_BROKER for ticket in situation.tickets):
        raise InputError(at_key("tickets"), "there is no ticket to work, so this can be checked but not played")
    limits.check_play(situation)
    drill = structs.replace(situation, steps=(), expect=None)
    has_values = situation.volatility or situation.wants or any(member.value is not None for member in situation.crowd)
    if not (situation.cues or has_values):
        drill = structs.replace(drill, cues=cues_of(situation))
    if has_values or any(isinstance(step, c.CrowdCommand) for cue in drill.cues for step in cue.steps):
        return drill
    value = _middle(situation)
    return structs.replace(drill, crowd=tuple(structs.replace(m, value=value) for m in situation.crowd))


def recorded(steps: Iterable[Recorded], cues: tuple[Cue, ...] = ()) -> list[Entry]:
    """A file's steps as a journal. A step that one of these cues would take is marked as taken."""
    unfired = {(number, n): step for number, cue in enumerate(cues) for n, step in enumerate(cue.steps)}
    journal: list[Entry] = []
    for number, step in enumerate(steps, 1):
        command, last = step.command, journal[-1] if journal else None
        collective = last is not None and all(isinstance(s, c.Respond) and s.together for s in (command, last.step))
        at = step.at
        if at is None:
            at = (last.at if last else 0) + (0 if collective else SECONDS_PER_STEP)
        cue = next((key for key, cued in unfired.items() if cued == command), None)
        if cue:
            del unfired[cue]
        journal.append(Entry(number, at, actor_of(command), command, cue))
    return journal


def cues_of(situation: Situation, without: Container[int] = ()) -> tuple[Cue, ...]:
    """Tie each run of crowd and market steps to the broker's action before it. `without` counts steps from 0."""
    floor = situation.floor()
    cues = [Cue(Trigger.START, ())]
    seen: Counter[Cue] = Counter()
    for number, recorded in enumerate(situation.steps):
        step = recorded.command
        said = floor.apply(step)
        if said and isinstance(said[0], Responded) and floor.series[said[0].series].legs:
            step = structs.replace(said[0].response, series=said[0].series)  # a net, as the strategy's bid or offer
        series = floor.current if len(floor.series) > 1 else None
        match step:
            case c.Meet():
                continue  # members whose prices meet trade of their own accord
            case _ if not isinstance(step, c.BrokerCommand):
                if number not in without:
                    cues[-1] = structs.replace(cues[-1], steps=(*cues[-1].steps, step))
                continue
            case _ if step.who != THE_BROKER:
                continue
            case c.Ask():
                plain = Cue(Trigger.ASK, (), series=series)
                cue = Cue(Trigger.OFFICIAL, (), series=series) if step.official and seen[plain] else plain
            case c.Show() if ticket := floor.broker.tickets.get(step.ticket):
                cue = Cue(Trigger.SHOW, (), side=ticket.side, price=ticket.pays(step.price), series=series)
            case c.Trade() | c.Cross():
                cue = Cue(Trigger.TRADE, ())
            case c.Book():
                cue = Cue(Trigger.BOOK, ())
            case _:
                continue
        seen[cue] += 1
        cues.append(structs.replace(cue, nth=seen[cue]))
    return tuple(cue for cue in cues if cue.steps)


def _middle(situation: Situation) -> int | None:
    """A fair value for a crowd that was given none: the middle of the NBBO, or else of the limits."""
    floor = situation.floor()
    nbbo = floor.screens(floor.current)
    prices = [price for side in Side if (price := nbbo.price(side)) is not None]
    if not nbbo.two_sided:
        prices = [ticket.limit for ticket in floor.broker.tickets.values() if ticket.limit is not None] or prices
    return sum(prices) // len(prices) if prices else None
