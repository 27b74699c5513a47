"""The result of any task."""

from msgspec import Struct

PASS_MARK = 70


class Part(Struct, frozen=True):
    name: str
    points: int
    out_of: int
    notes: tuple[str, ...] = ()


class Finding(Struct, frozen=True):
    """A rule that a journal entry broke."""

    step: int
    rule: str


class Grade(Struct, frozen=True):
    score: int
    passed: bool
    parts: tuple[Part, ...]
    breaches: tuple[Finding, ...] = ()
    hints: int = 0
