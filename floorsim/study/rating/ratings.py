"""A trainee's ratings. None is stored: each is worked out from the attempts, so it follows an import or a merge.

A pass counts only if it was an unaided first attempt. A failure counts even after a hint, and a drill that was left
for another counts as failed until it is finished. Otherwise either would be a way out of a loss.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from functools import cached_property
from itertools import takewhile
from math import inf
from typing import NamedTuple

from floorsim.course import outline
from floorsim.sim.journal.modes import Mode
from floorsim.storage import voids
from floorsim.study.rating import skills
from floorsim.study.rating.glicko import Rating
from floorsim.study.rating.skills import EAR_SKILLS, SKILLS, Skill
from floorsim.study.store import Store

REMEMBERED = 400  # the latest results that make a rating; any before them would move it by less than a point
TREND = 10  # the latest results over which a trend is taken
_SLIP_OF_THE_EAR = 80  # the most that one ear test costs, since it takes seconds and a miss is often a slip
_DAY = timedelta(days=1)
_LATEST = """
    SELECT started, id, difficulty, passed, first, set_aside, fingerprint FROM attempts INDEXED BY rated_attempts
    WHERE trainee = ? AND skill != '' AND skill = ? AND mode != ? AND retry_of IS NULL
    ORDER BY started DESC, id DESC LIMIT ?
"""


class RatedResult(NamedTuple):
    at: datetime
    attempt: str
    difficulty: int
    passed: bool


class RatingPoint(NamedTuple):
    """A result, and what it made of the rating."""

    result: RatedResult
    before: Rating
    after: Rating


class Track(NamedTuple):
    """A rating as it is now, and how it came there."""

    rating: Rating
    points: tuple[RatingPoint, ...]  # the earliest first
    idle_days: float | None  # since the last result, if there is one

    @classmethod
    def of(cls, results: Iterable[RatedResult], now: datetime, largest_fall: float = inf) -> "Track":
        """Rate some results, the earliest first."""
        points: list[RatingPoint] = []
        rating = Rating()
        for result in results:
            if points:
                rating = rating.rested((result.at - points[-1].result.at) / _DAY)
            points.append(RatingPoint(result, rating, rating.after(result.difficulty, result.passed, largest_fall)))
            rating = points[-1].after
        if not points:
            return cls(rating, (), None)
        idle_days = max((now - points[-1].result.at) / _DAY, 0)
        return cls(rating.rested(idle_days), tuple(points), idle_days)

    def values(self, count: int) -> list[float]:
        """The rating before the latest `count` results, and after each of them."""
        latest = self.points[-count:]
        return [latest[0].before.value, *(point.after.value for point in latest)] if latest else []

    @property
    def trend(self) -> int:
        """The points gained over the latest results."""
        return self.rating.points - self.points[-TREND:][0].before.points if self.points else 0

    @property
    def streak(self) -> int:
        """How many of the latest results in a row are passes."""
        return sum(1 for _ in takewhile(lambda point: point.result.passed, reversed(self.points)))


class RatingChange(NamedTuple):
    """What one attempt did to the rating of its skill."""

    skill: Skill
    before: Rating
    after: Rating

    @property
    def gain(self) -> int:
        return self.after.points - self.before.points


class _Stored(NamedTuple):
    started: str
    id: str
    difficulty: int
    passed: int | None  # None until it is finished
    first: int | None
    set_aside: int
    fingerprint: str | None

    @property
    def is_open(self) -> bool:
        return self.passed is None and not self.set_aside


class Ratings:
    """The ratings of a store's current trainee, as they stood when this was made.

    `in_hand` is the id of the last rated drill, if that is unfinished and so does not count yet. Each ear drill may
    have one such test of its own, in `unanswered`. `waiting` has them all.
    """

    def __init__(self, store: Store) -> None:
        self._store, self._now = store, store.database.clock.now()
        void = voids.read(store.database).voided
        stored = {skill: [x for x in self._latest(skill) if x.id not in void] for skill in (*SKILLS, *EAR_SKILLS)}
        latest = {skill: attempts[-1] for skill, attempts in stored.items() if attempts}
        last = max((latest[skill] for skill in SKILLS if skill in latest), default=None)
        self.in_hand = last.id if last and last.is_open else None
        self.unanswered = {skill: latest[skill].id for skill in EAR_SKILLS if skill in latest and latest[skill].is_open}
        self.waiting = {self.in_hand, *self.unanswered.values()}
        self.tracks = {
            skill: Track.of(self._results(attempts), self._now, _SLIP_OF_THE_EAR if skill in EAR_SKILLS else inf)
            for skill, attempts in stored.items()
        }

    @cached_property
    def overall(self) -> Track:
        """One rating over all skills but those of the ear."""
        results = sorted(point.result for skill in SKILLS for point in self.tracks[skill].points)
        return Track.of(results[-REMEMBERED:], self._now)

    @cached_property
    def met(self) -> list[Skill]:
        """The skills that the trainee has reached in the course or has played. There is always one."""
        wanted = {skill.lesson for skill in SKILLS}
        lessons = [each for each in outline.shipped().values() if each.id in wanted]
        begun = {each.id for each in lessons if self._store.passed_parts(each) or self._store.tested_out(each.chapter)}
        return [each for each in SKILLS if each is skills.FIRST or each.lesson in begun or self.tracks[each].points]

    def weakest(self, count: int) -> list[Skill]:
        """Some of the skills that have been met, the lowest rated first. One with no results has the first rating."""
        return sorted(self.met, key=lambda skill: self.tracks[skill].rating.value)[:count]

    @cached_property
    def changes(self) -> dict[str, RatingChange]:
        """What each attempt that counts did to a rating, by the attempt's id."""
        return {
            point.result.attempt: RatingChange(skill, point.before, point.after)
            for skill, track in self.tracks.items()
            for point in track.points
        }

    def _latest(self, skill: Skill) -> Iterator[_Stored]:
        rows = self._store.database.rows(_LATEST, [self._store.who, skill.name, Mode.LEARN, REMEMBERED])
        return map(_Stored._make, reversed(rows))

    def _results(self, attempts: list[_Stored]) -> Iterator[RatedResult]:
        seen: set[str] = set()
        for each in attempts:
            task = each.fingerprint or each.id
            aided_pass = each.passed and not each.first
            if not (task in seen or aided_pass or each.id in self.waiting):
                yield RatedResult(datetime.fromisoformat(each.started), each.id, each.difficulty, bool(each.passed))
            seen.add(task)
