"""The level of realism at which a trainee drills, and when the trainee is ready for the next."""

from typing import NamedTuple

from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.realism import Realism
from floorsim.storage import voids
from floorsim.study.plan import choices
from floorsim.study.rating.skills import SKILLS, SkillGroup
from floorsim.study.store import REALISM, Store

JUDGED, NEEDED = 10, 7  # so many of the latest rated drills are judged, and so many must be unaided passes
_LOOKED_AT = 40
_LATEST = f"""
    SELECT started, id, {REALISM}, passed AND first FROM attempts INDEXED BY rated_attempts
    WHERE trainee = ? AND skill != '' AND skill = ? AND mode != ? AND retry_of IS NULL
    AND started > ? AND score IS NOT NULL ORDER BY started DESC, id DESC LIMIT ?
"""


class Promotion(NamedTuple):
    """An offer of the next level, with the number of passes that earned it."""

    now: Realism
    to: Realism
    passes: int

    @property
    def words(self) -> str:
        earned = f"You passed {self.passes} of your last {JUDGED} rated drills unaided"
        return f"{earned}, so you are ready for {self.to.label} realism."


def level(store: Store) -> Realism:
    return choices.load(store).realism


def settle(store: Store, realism: Realism) -> None:
    """Drill at a level from now on. To settle at the present one declines a promotion, which must be earned anew."""
    choices.change(store, realism=realism, realism_since=store.database.clock.stamp())


def promotion(store: Store) -> Promotion | None:
    """The next level, if the drills that were worked since the trainee last settled have earned it."""
    chosen = choices.load(store)
    if chosen.realism.next is None:
        return None
    void, rows = voids.read(store.database).voided, []
    for skill in SKILLS:
        if skill.group is SkillGroup.CROWD:
            rows += store.database.rows(_LATEST, [store.who, skill.name, Mode.LEARN, chosen.realism_since, _LOOKED_AT])
    results = [
        bool(passed) for _, name, realism, passed in sorted(rows) if realism == chosen.realism and name not in void
    ]
    passes = sum(results[-JUDGED:])
    if len(results) < JUDGED or passes < NEEDED:
        return None
    return Promotion(chosen.realism, chosen.realism.next, passes)
