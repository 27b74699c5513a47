"""The kinds of puzzle, and what each needs besides a floor."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta, Struct

from floorsim.engine.electronic import obligations
from floorsim.engine.electronic.obligations import Maker
from floorsim.engine.events import Ruling

Count = Annotated[int, Meta(ge=0, le=10**9)]


class PuzzleKind(StrEnum):
    ALLOCATION = "who-gets-what"
    FATE = "what-happens"
    OPRA = "opra"
    OPENING = "opening"
    ERROR = "obvious-error"
    OBLIGATIONS = "obligations"
    NYSE_ORDER_TYPE = "nyse-order-type"
    NYSE_RANKS = "nyse-ranks"
    NYSE_OPENING = "nyse-opening"
    NYSE_CLOSE = "nyse-close"
    NYSE_IOC = "nyse-ioc"

    @property
    def equities(self) -> bool:
        return self.stock_auction or self in (PuzzleKind.NYSE_ORDER_TYPE, PuzzleKind.NYSE_IOC)

    @property
    def stock_auction(self) -> bool:
        return self in (PuzzleKind.NYSE_RANKS, PuzzleKind.NYSE_OPENING, PuzzleKind.NYSE_CLOSE)

    @property
    def question(self) -> str:
        return {
            PuzzleKind.ALLOCATION: "Who gets what?",
            PuzzleKind.FATE: "What happens to this order?",
            PuzzleKind.OPRA: "What does OPRA show?",
            PuzzleKind.OPENING: "Does it open, and where?",
            PuzzleKind.ERROR: "Stands, adjust or bust?",
            PuzzleKind.OBLIGATIONS: "Has the maker met the obligations?",
            PuzzleKind.NYSE_ORDER_TYPE: "NYSE: which order type?",
            PuzzleKind.NYSE_RANKS: "NYSE: who ranks where?",
            PuzzleKind.NYSE_OPENING: "NYSE: who fills at the opening?",
            PuzzleKind.NYSE_CLOSE: "NYSE: who fills at the close?",
            PuzzleKind.NYSE_IOC: "NYSE: does the order trade?",
        }[self]


class MakerFigures(Struct, frozen=True):
    """The figures by which a Market Maker's obligations are judged: hours quoted, contracts traded and issues."""

    maker: Maker
    hours: Count  # that the market was open in the month
    quoted: tuple[Count, ...]  # hours, in each issue
    inside: Count  # contracts traded in the quarter, inside the appointment
    outside: Count
    issues: Count  # applied for
    outage: Count = 0

    def verdicts(self) -> dict[str, tuple[bool | int, Ruling]]:
        """The answer on each obligation, with its ruling."""
        return {
            "quoting": obligations.quoting(self.maker, self.quoted, self.hours, self.outage),
            "appointment": obligations.appointment(self.inside, self.outside),
            "permits": obligations.permits(self.issues),
        }


class PuzzleSpec(Struct, frozen=True):
    """The `puzzle` table of a situation file, which says what puzzle the situation poses."""

    kind: PuzzleKind
    about: str | None = None  # the id of the order that is asked about
    duty: MakerFigures | None = None
