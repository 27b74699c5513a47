"""What a trainee's past says of the days to come: how quickly the work goes, and on how many days there is any."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta
from math import sqrt
from statistics import median

from msgspec import Struct

from floorsim.study.plan.items import PART_MINUTES

RECENT_DAYS, TASKS_TIMED = 28, 200
_DAY = timedelta(days=1)
_ASSUMED_MINUTES = 30  # of work at ordinary speed, with which every trainee's record begins
_ASSUMED_TASKS = 3  # likewise, for the median
_LONGEST = 1.5  # times the median: the rest of a longer task is taken for a pause
_QUICKEST, _SLOWEST = 0.5, 3.0
_ASSUMED_DAYS, _ASSUMED_SHARE = 4, 0.7  # likewise, of days and of the share on which there was study
_CAUTION = 2.0  # standard deviations


class WorkTiming(Struct, frozen=True):
    """The minutes that a task took, and the ordinary minutes of what it got done. A failed part got nothing done."""

    taken: float
    ordinary: float


class Habits(Struct, frozen=True):
    slowness: float  # the time taken, over the ordinary time
    slowness_at_worst: float
    days_seen: int  # recent days, from the first with any study up to yesterday
    days_studied: int  # of those

    def days_to_count_on(self, days: int) -> int:
        """Of so many days to come, the fewest on which the trainee is likely to study."""
        seen = self.days_seen + _ASSUMED_DAYS
        share = (self.days_studied + _ASSUMED_DAYS * _ASSUMED_SHARE) / seen
        variance = days * share * (1 - share) * (seen + days) / (seen + 1)  # of a beta-binomial count
        return max(int(days * share - _CAUTION * sqrt(variance)), 0)


def of(timings: Sequence[WorkTiming], studied: Collection[date], today: date) -> Habits:
    """Judge habits from recent tasks and the days of study. The less there is to go on, the wider the margin."""
    usual = median([1.0] * _ASSUMED_TASKS + [each.taken / each.ordinary for each in timings if each.ordinary])
    capped = (min(each.taken, _LONGEST * usual * (each.ordinary or PART_MINUTES)) for each in timings)
    taken = _ASSUMED_MINUTES + sum(capped)
    ordinary = _ASSUMED_MINUTES + sum(each.ordinary for each in timings)
    slowness = min(max(taken / ordinary, _QUICKEST), _SLOWEST)
    recent = [day for day in studied if 0 < (today - day).days <= RECENT_DAYS]
    seen = (today - min(recent, default=today)).days
    return Habits(slowness, slowness * (1.1 + 0.6 * _ASSUMED_MINUTES / ordinary), seen, len(recent))


def streak(studied: Collection[date], today: date) -> int:
    """The days of study in a row. It is not broken until a whole day has gone by with none."""
    day, count = today if today in studied else today - _DAY, 0
    while day in studied:
        day, count = day - _DAY, count + 1
    return count


def days_missed(studied: Collection[date], today: date) -> int:
    """The days with no study between the last day that had some and today."""
    last = max((day for day in studied if day < today), default=today - _DAY)
    return (today - last).days - 1
