"""A floor drill's state, as a fold of its journal. The crowd is never run again here."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from floorsim.engine import events as e
from floorsim.engine.commands import BrokerStep, Command
from floorsim.engine.floor import Floor
from floorsim.market.orders import Market
from floorsim.market.tickets import THE_BROKER
from floorsim.training import solver
from floorsim.training.journal import Actor, Answer, Entry, Hint, Undo
from floorsim.training.plans import Move
from floorsim.training.situation import Situation


@dataclass(frozen=True, eq=False)
class Moment:
    """The floor after an entry. The first moment has no entry and no parent."""

    floor: Floor
    entry: Entry | None = None
    events: tuple[e.Event, ...] = ()
    parent: "Moment | None" = None
    fired: frozenset[tuple[int, int]] = frozenset()  # the steps of cues taken on the way here

    @property
    def number(self) -> int:
        return self.entry.number if self.entry else 0

    @property
    def at(self) -> float:
        return self.entry.at if self.entry else 0

    @property
    def step(self) -> object:
        return self.entry.step if self.entry else None

    @property
    def command(self) -> Command:
        """The step, for any moment but the first."""
        assert isinstance(self.step, Command)
        return self.step

    @property
    def before(self) -> "Moment":
        return self.parent or self

    @property
    def by_trainee(self) -> bool:
        """Whether this is a step of the broker from whose seat the floor is read."""
        step = self.entry.step if self.entry else None
        return isinstance(step, BrokerStep) and step.who == self.floor.seat

    @property
    def injected(self) -> bool:
        return self.entry is not None and self.entry.actor is Actor.INSTRUCTOR

    @property
    def breaches(self) -> list[e.Breached]:
        """What the participant in the seat broke in this step."""
        his = (event for event in self.events if isinstance(event, e.Breached) and event.who == self.floor.seat)
        return [] if self.injected else list(his)

    @cached_property
    def best_move(self) -> Move:
        """What the solver would do next from here."""
        return solver.next_move(self.floor)

    @cached_property
    def markets(self) -> dict[str, tuple[Market, Market]]:
        """Each series' market on the screens and in the crowd."""
        floor = self.floor
        return {key: (floor.disseminated(key), floor.crowd_market(key, floor.seat)) for key in floor.series}

    def line(self) -> list["Moment"]:
        """The moments that lead here, earliest first, without the start."""
        line, moment = [], self
        while moment.parent:
            line.append(moment)
            moment = moment.parent
        return line[::-1]

    def then(self, entry: Entry) -> "Moment":
        assert not isinstance(entry.step, Hint | Undo | Answer)
        floor, events = self.floor.after(entry.step, entry.at)
        return Moment(floor, entry, tuple(events), self, self.fired | {entry.cue} if entry.cue else self.fired)


class History:
    """Every moment of an attempt, those taken back included, and the one at which it stands.

    An `earlier` history of the same floor lends its moments, for as long as the two journals agree. `seat` is the
    participant whose history it is.
    """

    def __init__(
        self,
        situation: Situation,
        journal: Iterable[Entry] = (),
        earlier: "History | None" = None,
        seat: str = THE_BROKER,
    ) -> None:
        self._lent: dict[int, Moment] = earlier.moments if earlier else {}
        self.head = self._lent.get(0) or Moment(situation.floor().seen_by(seat))
        self.moments: dict[int, Moment] = {0: self.head}
        self.journal: list[Entry] = []
        for entry in journal:
            self.append(entry)

    def append(self, entry: Entry) -> None:
        if isinstance(entry.step, Undo):
            self.head = self.moments[entry.step.to]
        elif not (isinstance(entry.step, Hint) or entry.cuts_short):
            lent = self._lent.get(entry.number)
            known = lent if lent and lent.parent is self.head and lent.entry == entry else None
            self.head = self.moments[entry.number] = known or self.head.then(entry)
        self.journal.append(entry)

    @property
    def cut_short(self) -> bool:
        """If so, the floor stays as the trainee left it, and nothing more happens on it."""
        return bool(self.journal) and self.journal[-1].cuts_short

    @property
    def hint_level(self) -> int:
        """How many hints have been asked for since anything last happened."""
        steps = (entry.step for entry in reversed(self.journal))
        return next((n for n, step in enumerate(steps) if not isinstance(step, Hint)), len(self.journal))

    @property
    def stopped(self) -> Moment | None:
        """The breach that the Official has just stopped, if nothing but hints has followed."""
        entries = self.journal[: len(self.journal) - self.hint_level]
        if entries and entries[-1].actor is Actor.OFFICIAL and isinstance(entries[-1].step, Undo):
            return self.moments[entries[-1].number - 1]
        return None
