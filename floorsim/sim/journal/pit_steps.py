"""The steps that only a mock pit has. They are in its journal, and none of them reaches the floor."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta

from floorsim.engine.commands import Step
from floorsim.market.orders import Name

THE_OFFICIAL = "Official"  # the Trading Official's place in a pit


class Offence(StrEnum):
    """What the Trading Official can find that a protested step did wrong."""

    PRIORITY = "priority"
    BOOK = "book"
    AWAY = "away"
    PROCEDURE = "procedure"
    BACKING_AWAY = "backing-away"
    QUOTE = "quote"

    @property
    def label(self) -> str:
        return {
            Offence.PRIORITY: "Someone in the crowd was passed over",
            Offence.BOOK: "The book was passed over",
            Offence.AWAY: "An away market was traded through",
            Offence.PROCEDURE: "The procedure was not followed",
            Offence.BACKING_AWAY: "It backed away from a firm price",
            Offence.QUOTE: "The quote was too wide, or crossed",
        }[self]


class CallForMarkets(Step, frozen=True, tag="call-for-markets"):
    """The Trading Official calls on every maker for a bid and an offer in a series."""

    series: str
    who: Name = THE_OFFICIAL


class Protest(Step, frozen=True, tag="protest"):
    """A member disputes the step that is entry `about` of the journal."""

    who: Name
    about: int


class Decide(Step, frozen=True, tag="decide"):
    """The Trading Official rules on the protested step. With no `offence`, he finds that it was in order."""

    about: int
    offence: Offence | None = None
    who: Name = THE_OFFICIAL


class TakePlace(Step, frozen=True, tag="take-place"):
    """A person takes a bot's place, or comes back to his own."""

    who: Name
    name: Annotated[str, Meta(max_length=200)]


class LeavePlace(Step, frozen=True, tag="leave-place"):
    """A person has dropped out, and a bot will stand in."""

    who: Name


class StopClock(Step, frozen=True, tag="stop-clock"):
    """A trainee who plays alone goes into step mode: from here on, the clock moves only when he waits."""

    who: Name


PitStep = CallForMarkets | Protest | Decide | TakePlace | LeavePlace | StopClock
