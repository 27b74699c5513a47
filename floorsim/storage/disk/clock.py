"""The wall clock, its calendar days, and a second clock that nobody can set."""

import sys
import time
from datetime import UTC, date, datetime

_CLOCK_BOOTTIME = 7  # Linux's number for it. A Python built for old systems, as conda's can be, lacks the name.


class WallClock:
    def now(self) -> datetime:
        return datetime.now(UTC)

    def today(self) -> date:
        return study_day(self.now())

    def stamp(self) -> str:
        return stamp(self.now())

    def uptime(self) -> float:
        """Returns the seconds since the machine started, including time asleep."""
        if sys.platform == "linux":
            return time.clock_gettime(_CLOCK_BOOTTIME)
        if sys.platform == "darwin":
            return time.clock_gettime(time.CLOCK_MONOTONIC)
        return time.monotonic()


def study_day(moment: datetime) -> date:
    """Returns a moment's local date. Study is counted in these days, never in spans of 24 hours."""
    return moment.astimezone().date()


def start_of(day: date) -> datetime:
    """Returns the first moment of a study day."""
    # Where daylight saving skips midnight, Python 3.11's `astimezone` is an hour out, and `timestamp` is right.
    return datetime.fromtimestamp(datetime(day.year, day.month, day.day).timestamp(), UTC)


def stamp(moment: datetime) -> str:
    """Returns a moment as it is stored: in UTC, as text that sorts in order of time."""
    return moment.astimezone(UTC).isoformat(timespec="microseconds")
