"""The few skills that matter most to a trainee now."""

from enum import Enum

from floorsim.study.rating.ratings import Ratings
from floorsim.study.rating.skills import SKILLS, Skill, SkillGroup

COUNT = 3


class FocusReason(Enum):
    WEAKEST = "Your weakest"
    NEWEST = "Your newest"
    WEAK = "Room to improve"
    UNRATED = "Not played yet"
    AHEAD = "Coming up"


def skills(ratings: Ratings) -> dict[Skill, FocusReason]:
    """The weakest and the newest, then others that have been met, then those that the course comes to next."""
    met = ratings.met
    rated = [skill for skill in ratings.weakest(len(met)) if ratings.tracks[skill].points]
    weakest = rated[:1] if len(rated) > 1 else []
    candidates = [
        *((skill, FocusReason.WEAKEST) for skill in weakest),
        (met[-1], FocusReason.NEWEST),
        *((skill, FocusReason.UNRATED) for skill in reversed(met) if skill not in rated),
        *((skill, FocusReason.WEAK) for skill in rated),
        *((skill, FocusReason.AHEAD) for skill in SKILLS if skill.group in (SkillGroup.CROWD, SkillGroup.SCREEN)),
    ]
    chosen: dict[Skill, FocusReason] = {}
    for skill, reason in candidates:
        if len(chosen) < COUNT:
            chosen.setdefault(skill, reason)
    return chosen
