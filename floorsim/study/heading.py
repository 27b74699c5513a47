"""What an attempt is of, and why it was set."""

from enum import StrEnum

from msgspec import Struct

from floorsim.generators import drill_names
from floorsim.sim.journal.modes import Mode


class Purpose(StrEnum):
    """Why a task was set, if not as part of a lesson. It decides what the trainee is offered afterwards."""

    NONE = ""
    RULE = "rule"
    REVIEW = "review"
    MISTAKES = "mistakes"
    CLASS = "class"
    PLAYLIST = "playlist"
    ASSIGNMENT = "assignment"  # worked with nobody watching
    EAR = "ear"  # one of an endless run of ear tests


REVIEW_PURPOSES = (Purpose.RULE, Purpose.REVIEW, Purpose.MISTAKES)  # floorsim picks these questions itself


class Heading(Struct, frozen=True):
    """An attempt's title, mode and place. `part` is its position in a lesson or a sitting, counted from 0."""

    title: str
    mode: Mode
    lesson: str | None = None
    part: int | None = None
    retry_of: str | None = None
    question: str = ""  # its template in the bank
    rule: str = ""  # the rulebook entry that its template tests
    purpose: Purpose = Purpose.NONE
    sitting: str | None = None
    skill: str = ""  # whose rating it moves; empty if it is not rated
    difficulty: int = 0  # of a rated task, on the scale of the ratings

    @property
    def working_title(self) -> str:
        """The title to show until the task is finished, which for a rated one has no code."""
        return drill_names.unfinished(self.title, rated=True) if self.skill else self.title
