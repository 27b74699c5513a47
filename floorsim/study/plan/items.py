"""The things that a plan lists, how long each takes, and the facts about a trainee from which they are chosen."""

from datetime import date
from enum import StrEnum

from msgspec import Struct

# Minutes, for a trainee of ordinary speed. Each includes reading the lesson, the explanation or the debrief.
PART_MINUTES, QUESTION_MINUTES, DRILL_MINUTES = 2.5, 1.0, 4.0


class Activity(StrEnum):
    """What an item asks for. A day's items come in this order. The values are stored."""

    REVIEW = "review"
    NEW_RULES = "new-rules"  # a first question on each rule that a lesson taught and did not ask about
    LESSON = "lesson"
    MISTAKES = "mistakes"
    WEAK_RULES = "weak-rules"
    DRILL = "drill"
    MOCK = "mock"


class PlanItem(Struct, frozen=True):
    """One line of a day's list. `count` is of questions, drills or parts of a lesson."""

    activity: Activity
    minutes: float
    count: int = 1
    lesson: str = ""
    rules: tuple[str, ...] = ()
    leaves: int = 0  # parts of the lesson, for another day


class LessonLeft(Struct, frozen=True):
    id: str
    parts: int  # not yet passed
    minutes: float  # at ordinary speed
    unasked: tuple[str, ...]  # its examined rules on which the trainee has had no question

    def cut_to(self, parts: int) -> "LessonLeft":
        """The lesson when no more than so many of its parts are left."""
        parts = min(parts, self.parts)
        return LessonLeft(self.id, parts, self.minutes * parts / self.parts, self.unasked)


class StudyPosition(Struct, frozen=True, kw_only=True):
    """Where a trainee is on a day: the time that there is, and the work that is left."""

    day: date
    exam: date | None
    minutes: int  # in a day
    slowness: float = 1.0  # the time that the trainee takes, over the ordinary time
    lessons: tuple[LessonLeft, ...] = ()
    unasked: tuple[str, ...] = ()  # the rules of finished lessons on which there has been no question
    due: int = 0  # reviews
    review_cap: int = 20
    mistakes: int = 0
    weak: tuple[str, ...] = ()  # the rules not yet mastered, the weakest first
    can_drill: bool = False  # the lessons have taught enough for a drill
    last_mock: date | None = None

    @property
    def covered(self) -> bool:
        """Whether every examined rule has been both taught and asked about."""
        return not (self.lessons or self.unasked)
