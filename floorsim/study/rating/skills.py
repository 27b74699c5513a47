"""The skills that have a rating. This list needs no engine, so that Today can show it.

A rating is made from the `skill` and `difficulty` in attempts' headings, whatever their kind of task. A new kind of
skill therefore needs a line here, and something that begins its attempts with those two.
"""

from enum import Enum

from msgspec import Struct


class SkillGroup(Enum):
    CROWD = "In the crowd"
    EAR = "Ear training"
    SCREEN = "On the screen"
    DESK = "A broker's day"
    EQUITIES = "Elective: NYSE equities"


class Skill(Struct, frozen=True):
    name: str  # stored with each rated attempt; for drills and puzzles it is their topic's
    title: str
    group: SkillGroup
    lesson: str  # the id of the lesson after which its easiest tasks are fair


_CROWD, _SCREEN, _EQUITIES = SkillGroup.CROWD, SkillGroup.SCREEN, SkillGroup.EQUITIES
SKILLS = (
    Skill("outcry-priority", "Priority in the crowd", _CROWD, "priority"),
    Skill("customer-cross", "The customer cross", _CROWD, "customer-cross"),
    Skill("regular-cross", "The regular cross", _CROWD, "regular-cross"),
    Skill("facilitation", "Facilitation", _CROWD, "facilitation"),
    Skill("solicited-cross", "The solicited cross", _CROWD, "soliciting"),
    Skill("at-risk-cross", "The at-risk cross", _CROWD, "crossing-at-risk"),
    Skill("choose-the-cross", "Choose the cross", _CROWD, "choosing-a-cross"),
    Skill("duties", "The broker's duties", _CROWD, "discretion"),
    Skill("complex", "Complex orders", _CROWD, "first-response"),
    Skill("who-gets-what", "Electronic allocation", _SCREEN, "screen-guarantees"),
    Skill("opra", "OPRA's best prices", _SCREEN, "opra"),
    Skill("what-happens", "Order types", _SCREEN, "immediate-orders"),
    Skill("obligations", "Makers' obligations", _SCREEN, "quoting"),
    Skill("opening", "The opening", _SCREEN, "opening"),
    Skill("obvious-error", "Obvious errors", _SCREEN, "errors"),
    Skill("nyse-order-type", "NYSE order types", _EQUITIES, "stock-orders"),
    Skill("nyse-ioc", "NYSE immediate orders", _EQUITIES, "stock-minimum"),
    Skill("nyse-opening", "The NYSE opening", _EQUITIES, "stock-opening"),
    Skill("nyse-ranks", "NYSE auction ranks", _EQUITIES, "stock-close"),
    Skill("nyse-close", "The NYSE close", _EQUITIES, "stock-close"),
    Skill("order-taking", "Taking an order", SkillGroup.DESK, "taking-an-order"),
    Skill("client-calls", "The client on the line", SkillGroup.DESK, "client-on-the-line"),
    Skill("trade-reports", "Reporting", SkillGroup.DESK, "reporting"),
    Skill("large-orders", "Ringing round", SkillGroup.DESK, "ringing-round"),
    Skill("trade-errors", "Putting a trade right", SkillGroup.DESK, "putting-it-right"),
)
# These take seconds and come by the dozen, so they stay out of the mix of drills and out of the overall rating.
EAR_SKILLS = (
    Skill("who-was-first", "Who was first", SkillGroup.EAR, "listening"),
    Skill("market-now", "The market now", SkillGroup.EAR, "listening"),
    Skill("read-the-hands", "Read the hands", SkillGroup.EAR, "voice-and-hands"),
    Skill("say-the-ticket", "Say this ticket", SkillGroup.EAR, "voice-and-hands"),
)
EAR_BY_NAME = {skill.name: skill for skill in EAR_SKILLS}
BY_NAME = {skill.name: skill for skill in SKILLS}
FIRST = SKILLS[0]  # for a trainee who has met none
