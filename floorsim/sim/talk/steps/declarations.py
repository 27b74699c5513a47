"""The two kinds of declaration of a step's words: `BrokerWords` for a broker's, and `Report` for anyone else's."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar, get_args

from floorsim.engine import commands as c
from floorsim.engine.state.floor_state import FloorState
from floorsim.sim.talk.desk.names import ticket_phrase
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words

Words = dict[str, str]  # what each named group of a sandbox's pattern matched

_B = TypeVar("_B", bound=c.BrokerStep)
_C = TypeVar("_C", bound=c.Command)


class TicketsHeld:
    """The tickets that a broker holds, with their balances. They decide whether a phrase has to name its ticket."""

    def __init__(self, floor: FloorState | FloorView) -> None:
        if isinstance(floor, FloorState):
            self.balances = floor.held()
            self.by_ear, self.current = floor.terms.by_ear, floor.broker.current
            self.papers = list(floor.broker.papers)
            chased = {name: paper.chased for name, paper in floor.broker.papers.items()}
        else:
            self.balances = {held.ticket: held.balance for held in floor.tickets}
            self.by_ear, self.current = floor.realism.by_ear, floor.current
            self.papers = [paper.id for paper in floor.papers]
            chased = {paper.id: paper.chased for paper in floor.papers}
        self.cancelling = {name for name, about in chased.items() if about is c.Chasing.CANCEL}
        self.tickets = {ticket.id: ticket for ticket in self.balances}
        self.names = floor_words.series_names(floor.series)

    def name(self, key: str) -> str:
        """A series as the floor calls it."""
        return self.names.get(key, key)

    def it(self, name: str) -> str:
        """The word for a ticket as the object of a verb: "it" for the only ticket, and otherwise its id."""
        return "it" if len(self.tickets) == 1 else name

    def on(self, name: str) -> str:
        """The ending " on T1" if another ticket is on the same side, and otherwise nothing."""
        on_its_side = sum(other.side is self.tickets[name].side for other in self.balances)
        return f" on {name}" if on_its_side > 1 else ""

    def paper(self, name: str) -> str:
        """As `it`, among the orders that have paperwork."""
        return "it" if self.papers == [name] else ticket_phrase(name)

    def on_paper(self, name: str) -> str:
        """The words " on T1:" unless that is the only order with paperwork."""
        return "" if self.papers == [name] else f" on {ticket_phrase(name)}:"


class BrokerWords(ABC, Generic[_B]):
    """The words of the broker's step that a subclass names in brackets.

    A subclass also has one or more methods under `@says`, which each read a sentence of the talk line. One that
    returns no step leaves the sentence to the other readers.
    """

    shows_note = False  # whether the transcript shows the `Noted` event with which the referee answers the step

    @property
    def kind(self) -> type[c.Step]:
        kind: type[c.Step] = get_args(vars(type(self))["__orig_bases__"][0])[0]
        return kind

    @abstractmethod
    def phrase(self, step: _B, hand: TicketsHeld) -> str:
        """The standard phrase for the step, which the talk line reads back as the same step."""

    @abstractmethod
    def preview(self, step: _B, view: FloorView) -> str:
        """What the step will do, with no word on whether it is lawful."""


@dataclass(frozen=True)
class Report(Generic[_C]):
    """The words of a step of the crowd or the market."""

    kind: type[_C]
    text: str | Callable[[_C, FloorState], str]  # how it is announced, on the floor as it stands before the step
    says: Mapping[str, Callable[[Words], _C]] = field(default_factory=dict)  # the sandbox's patterns, and their readers
    shows_note: bool = False  # as in `BrokerWords`
