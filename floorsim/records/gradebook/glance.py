"""A class at a glance. Nothing here reads the whole gradebook, so it is quick however large that is."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime

from msgspec import Struct

from floorsim.records.assignments import catalogue
from floorsim.records.gradebook.book import Record
from floorsim.records.identity import doubts
from floorsim.storage.database import Database
from floorsim.study.store import Store

SANDBOX_TRIED = "sandbox tried"  # a setting
LATEST = 12  # classes and assignments
ACTIVE = 30  # members
FEWEST_TRIES = 3  # at a rule, by the whole class, before it is called hard


class GivenWork(Struct, frozen=True):
    """A live class, or an assignment. `trainees` sat in the class, or have returned the assignment."""

    when: datetime
    title: str  # empty for a live class
    trainees: int


class HardRule(Struct, frozen=True):
    """The class's unaided first attempts at one rule."""

    rule: str
    right: int
    tried: int


class Glance(Struct, frozen=True):
    members: int
    classes: int
    assignments: int
    doubts: int
    has_roster: bool
    tried_sandbox: bool
    latest: tuple[GivenWork, ...]  # the latest first
    active: tuple[int, ...]  # the ids of the members who worked most recently


def read(store: Store) -> Glance:
    database = store.database
    assignments = [GivenWork(each.made, each.title, each.results) for each in catalogue.list_set_here(store)]
    classes = _classes(database)
    latest = sorted([*assignments, *classes], key=lambda each: each.when, reverse=True)
    return Glance(
        members=len(store.trainees.all(local=False)),
        classes=len(classes),
        assignments=len(assignments),
        doubts=len(doubts.waiting(database)),
        has_roster=bool(database.rows("SELECT 1 FROM roster_lines LIMIT 1")),
        tried_sandbox=bool(store.setting(SANDBOX_TRIED, "")),
        latest=tuple(latest[:LATEST]),
        active=_active_members(database),
    )


def hardest(records: Iterable[Record]) -> list[HardRule]:
    """The rules that these trainees have missed, the lowest share right first."""
    right, tried = Counter[str](), Counter[str]()
    for record in records:
        for rule, tally in record.rules.items():
            right[rule] += tally.right
            tried[rule] += tally.tried
    missed = [HardRule(x, right[x], tried[x]) for x in tried if right[x] < tried[x] and tried[x] >= FEWEST_TRIES]
    return sorted(missed, key=lambda each: (each.right / each.tried, -each.tried))


def _classes(database: Database) -> list[GivenWork]:
    """The live classes that anyone joined."""
    query = "SELECT started, count(DISTINCT trainee) FROM classes JOIN seats ON class = classes.id GROUP BY classes.id"
    return [GivenWork(datetime.fromisoformat(started), "", seated) for started, seated in database.rows(query)]


def _active_members(database: Database) -> tuple[int, ...]:
    query = (
        "SELECT id, (SELECT max(touched) FROM attempts WHERE trainee = trainees.id) AS last FROM trainees "
        "WHERE NOT local AND survivor IS NULL AND NOT removed AND last IS NOT NULL ORDER BY last DESC LIMIT ?"
    )
    return tuple(member for member, _ in database.rows(query, [ACTIVE]))
