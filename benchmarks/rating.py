"""Simulated learners work dealt drills. Does the rating follow their true skill, and are the drills at its edge?"""

import tempfile
from collections.abc import Iterator
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from statistics import correlation, mean, median
from time import perf_counter
from typing import NamedTuple

from floorsim.sim.journal.modes import Mode
from floorsim.storage.disk.clock import stamp
from floorsim.study import attempts
from floorsim.study.heading import Heading
from floorsim.study.rating import dealing
from floorsim.study.rating.glicko import Rating
from floorsim.study.rating.ratings import RatedResult, Ratings, Track
from floorsim.study.rating.skills import SKILLS, Skill, SkillGroup
from floorsim.study.store import Store

LEARNERS, DRILLS, DRILLS_A_DAY, STORED = 8, 300, 12, 50_000
SKILLS_EACH, SPREAD = 5, 120  # a learner's skills, and their standard deviation about the learner's own mean
_EXAMINED = [skill for skill in SKILLS if skill.group is not SkillGroup.EQUITIES]
_BEGINNING = datetime(2030, 1, 1, tzinfo=UTC)


class Learner(NamedTuple):
    skill: int  # the true mean at the start
    gain: float = 0  # in a skill, with each drill of it
    misjudged: int = 0  # the standard deviation of an idea's true difficulty about its assumed one


class Trial(NamedTuple):
    """One drill, and how things truly stood when it was dealt."""

    skill: Skill
    truth: float
    rating: Rating
    chance: float
    passed: bool


KINDS = {
    "lost": Learner(800),
    "weak": Learner(1050),
    "middling": Learner(1350),
    "strong": Learner(1700),
    "improving": Learner(1100, gain=4),
    "improving_fast": Learner(1100, gain=10),
    "misjudged": Learner(1350, misjudged=150),
}


def trials(learner: Learner, seed: int, drills: int = DRILLS, skills: int = SKILLS_EACH) -> Iterator[Trial]:
    random = Random(f"{learner} {seed}")
    truths = {skill: random.gauss(learner.skill, SPREAD) for skill in random.sample(_EXAMINED, skills)}
    results: dict[Skill, list[RatedResult]] = {skill: [] for skill in truths}
    for number in range(drills):
        now = _BEGINNING + timedelta(days=number // DRILLS_A_DAY)
        tracks = {skill: Track.of(each, now) for skill, each in results.items()}
        skill, pick, difficulty = dealing.deal(tracks, random.random())
        error = Random(f"{seed} {pick.idea_name} {pick.level}").gauss(0, learner.misjudged)
        chance = Rating(truths[skill]).chance(difficulty + error)
        passed = random.random() < chance
        yield Trial(skill, truths[skill], tracks[skill].rating, chance, passed)
        results[skill].append(RatedResult(now, str(number), difficulty, passed))
        truths[skill] += learner.gain


def figures(played: list[Trial]) -> dict[str, float]:
    """The figures of the drills that were dealt on a settled rating."""
    settled = [each for each in played if not each.rating.provisional]
    errors = [each.rating.value - each.truth for each in settled]
    covered = [abs(error) <= 2 * each.rating.deviation for error, each in zip(errors, settled, strict=True)]
    return {
        "error": round(mean(map(abs, errors))),
        "bias": round(mean(errors)),
        "covered_percent": round(100 * mean(covered)),
        "passed_percent": round(100 * mean(each.passed for each in settled)),
        "near_edge_percent": round(100 * mean(0.55 <= each.chance <= 0.90 for each in settled)),
    }


def drills_to_settle(played: list[Trial]) -> Iterator[int]:
    """For each skill of one learner, the drills after which its rating was no longer provisional."""
    for skill in {each.skill for each in played}:
        provisional = [each.rating.provisional for each in played if each.skill is skill]
        yield provisional.index(False) if False in provisional else len(provisional)


def reading_ms() -> float:
    """The time to work out every rating from a database in which every attempt is rated."""
    with tempfile.TemporaryDirectory() as scratch, closing(Store(Path(scratch))) as store:
        with store.database.writing() as connection:
            for number in range(STORED):
                heading = Heading("", Mode.PRACTICE, skill=SKILLS[number % len(SKILLS)].name, difficulty=1200)
                when = stamp(_BEGINNING + timedelta(minutes=number))
                attempts.insert(connection, str(number), store.who, ("floor", ""), heading, when)
            connection.execute("UPDATE attempts SET first = 1, passed = rowid % 3 > 0")
        times = []
        for _ in range(5):
            began = perf_counter()
            assert Ratings(store).overall.points
            times.append(1000 * (perf_counter() - began))
    return median(times)


def run() -> dict[str, object]:
    played = {name: [list(trials(kind, seed)) for seed in range(LEARNERS)] for name, kind in KINDS.items()}
    everyone = [one for learners in played.values() for one in learners]
    ends = [last for one in everyone for last in {each.skill: each for each in one}.values()]
    return {
        **{name: figures([each for one in learners for each in one]) for name, learners in played.items()},
        "correlation": round(correlation([each.truth for each in ends], [each.rating.value for each in ends]), 2),
        "drills_to_settle": median(count for one in everyone for count in drills_to_settle(one)),
        "reading_ms": round(reading_ms()),
    }
