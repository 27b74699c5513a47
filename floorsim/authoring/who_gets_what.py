"""Who gets what, and why: a situation's trades and rulings, under its own reading and under each rival."""

from collections import Counter
from collections.abc import Iterator

from msgspec import Struct, structs

from floorsim.authoring import rehearsal
from floorsim.authoring.forms import situation_form
from floorsim.engine import events as e
from floorsim.engine.electronic import explanation
from floorsim.engine.equities import explanation as equities
from floorsim.engine.events import Ruling
from floorsim.market.orders import Side
from floorsim.sim import drill_session
from floorsim.sim.crowd import playable
from floorsim.sim.journal.history import History, Moment
from floorsim.sim.situations.situation import Situation
from floorsim.sim.talk import step_words
from floorsim.sim.wording import floor_words


class PartyShare(Struct, frozen=True):
    """What one party bought or sold at one price. `series` is empty if the situation has only one."""

    party: str
    side: Side
    size: int
    price: int
    series: str = ""


class JudgedRuling(Struct, frozen=True):
    """A ruling and its verdict. `lawful` is None for a rule that the market applied by itself."""

    ruling: Ruling
    lawful: bool | None


class RuledStep(Struct, frozen=True):
    """One step and its rulings. It is `foreseen` if the solver took it, after the instructor's last."""

    number: int
    words: str
    foreseen: bool
    rulings: tuple[JudgedRuling, ...]
    trades: bool
    refused: str


class RuledOutcome(Struct, frozen=True):
    """Who got what in a situation, and the rulings on each step."""

    shares: tuple[PartyShare, ...]
    steps: tuple[RuledStep, ...]

    @property
    def breaches(self) -> list[tuple[int, str]]:
        """Each breach, as its step's number and its rule's name."""
        return [(x.number, each.ruling.rule.name) for x in self.steps for each in x.rulings if each.lawful is False]


class RivalReading(Struct, frozen=True):
    """The outcome under one other reading. `changed` are the steps that are ruled on differently."""

    reading: str
    outcome: RuledOutcome
    changed: tuple[RuledStep, ...]


def outcome(situation: Situation) -> RuledOutcome:
    """Play the instructor's steps, let the solver finish any tickets against the drill's crowd, and sum up."""
    if situation.tickets:
        drill = rehearsal.drill_of(situation)
        head = drill_session.model(drill, playable.recorded(situation.steps, drill.cues)).history.head
    else:
        head = History(situation, playable.recorded(situation.steps)).head
    sizes: Counter[tuple[str, Side, int, str]] = Counter()
    for event in head.all_events():
        if isinstance(event, e.Execution | e.LegTraded) and not head.floor.series[event.series].legs:
            where = event.series if len(situation.series) > 1 else ""
            sizes[event.buyer, Side.BUY, event.price, where] += event.size
            sizes[event.seller, Side.SELL, event.price, where] += event.size
    shares = [PartyShare(party, side, size, price, where) for (party, side, price, where), size in sizes.items()]
    steps = (_ruled_step(situation, number, moment) for number, moment in enumerate(head.line(), 1))
    return RuledOutcome(tuple(sorted(shares, key=lambda share: (share.series, share.side))), tuple(steps))


def rivals(situation: Situation, own: RuledOutcome) -> Iterator[RivalReading]:
    """The outcome with each of the venue's readings, in turn, switched the other way."""
    known = {_comparison_key(each) for each in own.steps}
    for key, words in situation_form.rivals(equities=situation.equities).items():
        taken = getattr(situation.reading, key)
        other = outcome(structs.replace(situation, reading=structs.replace(situation.reading, **{key: not taken})))
        changed = tuple(each for each in other.steps if each.rulings and _comparison_key(each) not in known)
        yield RivalReading(f"floorsim's own, in place of: {words}" if taken else words, other, changed)


def _comparison_key(step: RuledStep) -> object:
    """A step and its rulings without its number, by which two outcomes are compared."""
    return step.words, tuple((x.lawful, x.ruling.finding, *floor_words.arithmetic(x.ruling)) for x in step.rulings)


def _ruled_step(situation: Situation, number: int, moment: Moment) -> RuledStep:
    events = list(moment.events)
    stages = equities.stages(events) if situation.equities else explanation.stages(events)
    rulings = [JudgedRuling(x.ruling, isinstance(x, e.Upheld)) for x in events if isinstance(x, e.Breached | e.Upheld)]
    rulings += [JudgedRuling(stage.ruling, None) for stage in stages]
    refused = next((event.why for event in events if isinstance(event, e.Refused)), "")
    trades = any(isinstance(event, e.Execution) for event in events)
    words = step_words.announce(moment.command, moment.before.floor)
    return RuledStep(number, words, number > len(situation.steps), tuple(rulings), trades, refused)
