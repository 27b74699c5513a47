"""What an attempt is of, and why it was set."""

from enum import StrEnum

from msgspec import Struct

from floorsim.sim.journal.modes import Mode


class Purpose(StrEnum):
    """Why a question was set, where it was not in a lesson. It decides what comes after it."""

    NONE = ""
    RULE = "rule"
    REVIEW = "review"
    MISTAKES = "mistakes"
    CLASS = "class"
    PLAYLIST = "playlist"
    ASSIGNMENT = "assignment"  # worked with nobody watching


ROUNDS = (Purpose.RULE, Purpose.REVIEW, Purpose.MISTAKES)  # those that floorsim sets by itself


class Heading(Struct, frozen=True):
    """What an attempt is of. `part` counts from 0, in a lesson or in a sitting."""

    title: str
    mode: Mode
    lesson: str | None = None
    part: int | None = None
    retry_of: str | None = None
    question: str = ""  # its template in the bank
    rule: str = ""  # the rulebook entry that its template tests
    purpose: Purpose = Purpose.NONE
    sitting: str | None = None
