"""A mock pit as it was dealt: its floor, and which places on it are people's."""

from enum import StrEnum

from msgspec import Struct

from floorsim.engine.state.auction import Role
from floorsim.pit.setup import ANSWER_SECONDS, AnswerSeconds
from floorsim.sim.journal.pit_steps import THE_OFFICIAL
from floorsim.sim.situations.situation import Situation

PARITY_SECONDS = 0.3  # well over what a classroom's network can add to one laptop and not to another
_LAST_BUSINESS = 60  # seconds after a scenario's bell
_LONGEST_DRILL = 600  # seconds


class PitRole(StrEnum):
    """A part that a person can take. The members are in the order in which they are dealt."""

    BROKER = "broker"
    CLERK = "clerk"
    OFFICIAL = "official"
    SPECIALIST = "specialist"
    MAKER = "maker"

    @property
    def label(self) -> str:
        return {
            PitRole.BROKER: "Floor broker",
            PitRole.CLERK: "Clerk",
            PitRole.OFFICIAL: "Trading Official",
            PitRole.SPECIALIST: "Specialist",
            PitRole.MAKER: "Market Maker",
        }[self]

    @property
    def has_a_desk(self) -> bool:
        return self in (PitRole.BROKER, PitRole.CLERK)

    @property
    def makes_markets(self) -> bool:
        return self in (PitRole.SPECIALIST, PitRole.MAKER)


_MAKERS = {Role.MARKET_MAKER: PitRole.MAKER, Role.SPECIALIST: PitRole.SPECIALIST}


class MockPit(Struct, frozen=True):
    """Every broker is a member of the situation's crowd. A place that is not in `people` is a bot's."""

    situation: Situation
    people: dict[str, str]  # each person's name, by the id of his place
    lead: str = ""  # the broker whose steps set off the situation's cues
    answer_seconds: AnswerSeconds = ANSWER_SECONDS
    solo: bool = False  # it was dealt for one trainee, whom the bots put to the test
    clerks: dict[str, str] = {}  # the broker whose telephone each works, by the id of the clerk's place

    @property
    def roles(self) -> dict[str, PitRole]:
        return roles(self.situation) | dict.fromkeys(self.clerks, PitRole.CLERK)

    @property
    def closes(self) -> float:
        """The time at which the pit is ended, if its brokers are still at work."""
        return 60 * self.situation.minutes + _LAST_BUSINESS if self.situation.minutes else _LONGEST_DRILL


def roles(situation: Situation) -> dict[str, PitRole]:
    """The role of each place that a person could take. A broker with no ticket is only a voice of the situation's."""
    brokers = dict.fromkeys((ticket.broker for ticket in situation.tickets), PitRole.BROKER)
    makers = {member.id: _MAKERS[member.role] for member in situation.crowd if member.role in _MAKERS}
    return brokers | makers | {THE_OFFICIAL: PitRole.OFFICIAL}
