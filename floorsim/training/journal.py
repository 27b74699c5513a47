"""An attempt's journal: every step that anyone took, in order. Nothing is ever removed from it."""

from enum import StrEnum

from msgspec import Struct

from floorsim.engine.commands import BrokerCommand, Command, Step
from floorsim.training.modes import Mode as Mode


class Actor(StrEnum):
    TRAINEE = "trainee"
    CROWD = "crowd"
    MARKET = "market"
    OFFICIAL = "official"
    INSTRUCTOR = "instructor"


class Hint(Step, frozen=True, tag="hint"):
    pass


class Undo(Step, frozen=True, tag="undo"):
    """Go back to the floor as it stood after entry `to`. The runner fills that in."""

    to: int = 0


class Answer(Step, frozen=True, tag="answer"):
    text: str
    blank: str = ""  # which of a puzzle's


TraineeStep = BrokerCommand | Hint | Undo | Answer


class Entry(Struct, frozen=True, omit_defaults=True):
    number: int
    at: float
    actor: Actor
    step: Command | Hint | Undo | Answer
    cue: tuple[int, int] | None = None  # which step of which cue this was
