"""An attempt's journal: every step that anyone took, in order. Nothing is ever removed from it."""

from enum import StrEnum

from msgspec import Struct

from floorsim.engine.commands import BrokerCommand, Command, Step


class Mode(StrEnum):
    LEARN = "learn"
    PRACTICE = "practice"
    EXAM = "exam"

    @property
    def summary(self) -> str:
        return {
            Mode.LEARN: "A breach is stopped and explained. Hints and undo are free.",
            Mode.PRACTICE: "A breach is called at once. You may take it back and go on, but it fails the drill.",
            Mode.EXAM: "No hints and no take-backs. Breaches show only in the debrief.",
        }[self]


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
