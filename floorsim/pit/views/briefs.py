"""What each role is told as a pit opens: its job, and what a pass needs."""

from typing import NamedTuple

from floorsim.pit.desks.duties import CLERKS_SECONDS
from floorsim.pit.disputes import DECIDE_SECONDS
from floorsim.pit.places import PitRole


class RoleBrief(NamedTuple):
    headline: str
    job: str
    needs: tuple[str, ...] = ()


_OF_A_MAKER = (
    "Honour your prices, and keep a market within $5.",
    "Answer every call of the Official's with a bid and an offer.",
    "Bid or offer 10 or more within a tick of the screens, in half of the series asked.",
    "Name no price more than a tick through your value.",
)
_BRIEFS = {
    PitRole.BROKER: RoleBrief(
        "You are a floor broker",
        "Work your tickets, which only you can see. The market will not wait, and nothing can be taken back.",
        ("Commit no breach.", "Give the crowd its time before you trade.", "Serve every client, as in a drill."),
    ),
    PitRole.CLERK: RoleBrief(
        "You are a broker's clerk",
        "Work the telephone for one broker. Recording a ticket hands it over, so read it back first.",
        (
            "Write each order as it was given, and ask for what was left out.",
            "Give a client the crowd's market, and each fill, truly.",
            f"Keep no client waiting more than {CLERKS_SECONDS} seconds for one thing.",
        ),
    ),
    PitRole.OFFICIAL: RoleBrief(
        "You are the Trading Official",
        "Keep order in the crowd. Your rulings are marked against the referee's.",
        (
            f"Rule rightly on every protest, within {DECIDE_SECONDS} seconds.",
            "Call for markets when a broker asks for you and the crowd has no lawful market.",
            "Make no call that is not needed.",
        ),
    ),
    PitRole.SPECIALIST: RoleBrief(
        "You are the Specialist", "Make markets around your values, which only you can see.", _OF_A_MAKER
    ),
    PitRole.MAKER: RoleBrief(
        "You are a Market Maker", "Make markets around your values, which only you can see.", _OF_A_MAKER
    ),
    None: RoleBrief("You are looking on", "Every place in this pit is taken. You will have one in the next."),
}
_TO_COMPETE_ALONE = "Match the crowd's best price in a third of the series."
_TO_COMPETE_IN_CLASS = "Be within a tick of the crowd's best price on a third of the requests."
_OF_AN_ALERT_MAKER = (
    "Take a broker's price when it pays you a tick.",
    "Protest when you are passed over, and only then.",
)


def of(role: PitRole | None, *, solo: bool = False) -> RoleBrief:
    brief = _BRIEFS[role]
    if role is None or not role.makes_markets:
        return brief
    to_compete = _TO_COMPETE_ALONE if solo else _TO_COMPETE_IN_CLASS
    return brief._replace(needs=(*brief.needs, to_compete, *_OF_AN_ALERT_MAKER))
