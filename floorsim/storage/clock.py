"""The wall clock, and a second one that nobody can set."""

import sys
import time
from datetime import UTC, date, datetime


class Clock:
    def now(self) -> datetime:
        return datetime.now(UTC)

    def today(self) -> date:
        return self.now().astimezone().date()

    def stamp(self) -> str:
        """The time as it is stored, which sorts as text."""
        return stamp(self.now())

    def uptime(self) -> float:
        """Seconds since the machine started, those asleep included."""
        if sys.platform == "linux":
            return time.clock_gettime(time.CLOCK_BOOTTIME)
        if sys.platform == "darwin":
            return time.clock_gettime(time.CLOCK_MONOTONIC)
        return time.monotonic()


def stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds")
