"""What a broker can be late with, and how long the house allows for each."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta, Struct

Seconds = Annotated[int, Meta(ge=5, le=3600)]


class Chore(StrEnum):
    """Something that an order is waiting for its broker to do."""

    ANSWER = "answer"
    WRITE = "write"
    REPRESENT = "represent"
    REPORT = "report"


class TimeLimits(Struct, frozen=True):
    """The seconds that each chore may wait in real time."""

    answer: Seconds = 45
    write: Seconds = 90
    represent: Seconds = 90
    report: Seconds = 120

    def of(self, chore: Chore) -> int:
        seconds: int = getattr(self, chore)
        return seconds


class Waiting(Struct, frozen=True):
    """One order's chore. `progress` counts what has been done of it, so that each trade or report has its own wait."""

    chore: Chore
    ticket: str
    progress: int = 0
