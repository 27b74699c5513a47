"""Whether every rule will be covered before the exam and, if not, what would do it."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from datetime import date, timedelta
from enum import Enum, auto

from msgspec import Struct, structs

from floorsim.study.plan import days
from floorsim.study.plan.habits import Habits
from floorsim.study.plan.items import PlanItem, StudyPosition

LEAST_MINUTES, MOST_MINUTES = 10, 240
_MINUTES = range(LEAST_MINUTES, MOST_MINUTES + 1, 5)
_SIX_DAYS_IN_SEVEN = 6 / 7  # a remedy leaves a day off in each week


class Outlook(Enum):
    NO_DATE = auto()
    ON_PACE = auto()  # even if the trainee is slower, and misses more days, than so far
    FITS = auto()  # at the present speed, if few enough days are missed
    SHORT = auto()  # even with no day missed
    COVERED = auto()
    EXAM_TODAY = auto()
    EXAM_PAST = auto()


class Pace(Struct, frozen=True):
    """An outlook, with its figures. Both counts are of days after today, and before the exam."""

    outlook: Outlook
    days_needed: int
    days_left: int = 0
    enough_minutes: int | None = None  # in a day, if time is short and any number would do
    later_date: date | None = None  # that would do, if time is short

    @property
    def pressed(self) -> bool:
        return self.outlook in (Outlook.FITS, Outlook.SHORT)


def judge(position: StudyPosition, to_do: Sequence[PlanItem], habits: Habits) -> Pace:
    """The pace of a trainee who will still do some items today."""
    tomorrow = days.after(position, to_do)
    if position.exam is None or position.exam <= position.day:
        outlook = Outlook.NO_DATE
        if position.exam:
            outlook = Outlook.EXAM_TODAY if position.exam == position.day else Outlook.EXAM_PAST
        return Pace(outlook, days.to_cover(tomorrow, pressed=False))
    left = (position.exam - tomorrow.day).days
    if position.covered:
        return Pace(Outlook.COVERED, 0, left)
    at_worst = structs.replace(tomorrow, slowness=habits.slowness_at_worst)
    spare = 1  # today's list may run over into another day
    if days.to_cover(at_worst, pressed=False) + spare <= habits.days_to_count_on(left):
        return Pace(Outlook.ON_PACE, days.to_cover(tomorrow, pressed=False), left)
    needed = days.to_cover(tomorrow, pressed=True)
    if needed <= left:
        return Pace(Outlook.FITS, needed, left)
    later = tomorrow.day + timedelta(days=math.ceil(needed / _SIX_DAYS_IN_SEVEN))
    return Pace(Outlook.SHORT, needed, left, _enough_minutes(tomorrow, left), later)


def list_for(position: StudyPosition, habits: Habits, spent: float = 0) -> tuple[PlanItem, ...]:
    """What to do with the rest of the day. The drill is left out unless the trainee would be on pace with it."""
    at_ease = days.fill(position, pressed=False, spent=spent)
    return days.fill(position, pressed=True, spent=spent) if judge(position, at_ease, habits).pressed else at_ease


def _enough_minutes(position: StudyPosition, days_left: int) -> int | None:
    def suffices(minutes: int) -> bool:
        needed = days.to_cover(structs.replace(position, minutes=minutes), pressed=True)
        return needed <= math.ceil(days_left * _SIX_DAYS_IN_SEVEN)

    more = [minutes for minutes in _MINUTES if minutes > position.minutes]
    found = bisect_left(more, True, key=suffices)
    return more[found] if found < len(more) else None
