"""Deals the ear tests, each at the edge of the trainee's rating in its drill."""

from floorsim.generators import ear_tests, topics
from floorsim.sim.dice import Dice
from floorsim.sim.journal.modes import Mode
from floorsim.study.attempts import Attempt
from floorsim.study.heading import Heading, Purpose
from floorsim.study.rating import dealing
from floorsim.study.rating.ratings import Ratings
from floorsim.study.rating.skills import Skill
from floorsim.study.store import Store
from floorsim.tasks.ear.scene import EarDrill

_DRAWN = 6  # candidates at each level


def next_test(store: Store, skill: Skill, seed: object) -> Attempt:
    """The rated test that was left unanswered in a drill, or else a new one. So a hard one cannot be skipped."""
    ratings = Ratings(store)
    if left := ratings.unanswered.get(skill):
        return store.open(left)
    levels = enumerate(topics.LEVELS * _DRAWN)
    drawn = [ear_tests.draw(EarDrill(skill.name), level, (seed, number)) for number, level in levels]
    test, difficulty = Dice("ear", seed).pick(dealing.at_the_edge(drawn, ratings.tracks[skill]))
    heading = Heading(skill.title, Mode.PRACTICE, purpose=Purpose.EAR, skill=skill.name, difficulty=difficulty)
    return store.begin(test, heading)


def unrated(store: Store, skill: Skill, seed: int, level: int | None, mode: Mode) -> Attempt:
    """Start the test of a seed. With no level, the seed picks one."""
    drawn = ear_tests.draw(EarDrill(skill.name), level or Dice("level", seed).pick(topics.LEVELS), seed)
    return store.begin(drawn.test, Heading(skill.title, mode, purpose=Purpose.EAR))
