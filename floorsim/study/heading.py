"""What an attempt is of, and why it was set."""

from enum import StrEnum

from msgspec import Struct

from floorsim.generators import drill_names
from floorsim.sim.journal.modes import Mode


class Purpose(StrEnum):
    """Why a task was set, if not as its lesson sets it. It decides what the trainee is offered afterwards."""

    NONE = ""
    RULE = "rule"
    REVIEW = "review"
    MISTAKES = "mistakes"
    CLASS = "class"
    PLAYLIST = "playlist"
    ASSIGNMENT = "assignment"  # worked with nobody watching
    EAR = "ear"  # one of an endless run of ear tests
    GUIDED = "guided"  # an unaided part of a lesson that was played in Learn mode, and so does not complete it


MOVE_IS_NEXT = "The next hint gives the move. With it, a pass does not count for the lesson."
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
        """The title to show until the task is finished, which has no drill's code."""
        return drill_names.unfinished(self.title)

    def caution(self, *, move_given: bool, move_is_next: bool = False) -> str:
        """The words that say why a pass does not, or soon will not, complete its part of a lesson. Else nothing."""
        if self.purpose is Purpose.GUIDED:
            return "This part is to be passed unaided, so a pass in Learn mode does not count for the lesson."
        if not self.lesson or self.mode is Mode.LEARN:
            return ""
        if move_given:
            return "A hint gave the move, so this go does not count for the lesson. The next has new numbers."
        return MOVE_IS_NEXT if move_is_next else ""
