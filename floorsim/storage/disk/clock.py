"""The wall clock, its calendar days, and a second clock that nobody can set."""

import sys
import time
from datetime import UTC, date, datetime

_CLOCK_BOOTTIME = 7  # Linux's number for it. A Python built for old systems, as conda's can be, lacks the name.


class Clock:
    def now(self) -> datetime:
        return datetime.now(UTC)

    def today(self) -> date:
        return study_day(self.now())

    def stamp(self) -> str:
        """The time as it is stored, which sorts as text."""
        return stamp(self.now())

    def uptime(self) -> float:
        """Seconds since the machine started, those asleep included."""
        if sys.platform == "linux":
            return time.clock_gettime(_CLOCK_BOOTTIME)
        if sys.platform == "darwin":
            return time.clock_gettime(time.CLOCK_MONOTONIC)
        return time.monotonic()


def study_day(moment: datetime) -> date:
    """The date of a moment on this machine's calendar. Study is counted in these days, never in spans of 24 hours."""
    return moment.astimezone().date()


def start_of(day: date) -> datetime:
    """The first moment of a study day."""
    # Where daylight saving skips midnight, Python 3.11's `astimezone` is an hour out, and `timestamp` is right.
    return datetime.fromtimestamp(datetime(day.year, day.month, day.day).timestamp(), UTC)


def stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds")
