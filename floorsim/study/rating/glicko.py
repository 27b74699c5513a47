"""A rating with an uncertainty, by Mark Glickman's Glicko system, against tasks whose difficulty is fixed."""

from math import inf, log, sqrt
from typing import NamedTuple

START = 1100
WIDEST = 300  # the deviation of a rating with no results
SETTLED = 120  # a rating whose deviation is wider than this is provisional
_DRIFT_PER_TASK = 22  # how far skill is taken to move with each task, so that a rating never stops following it
_DRIFT_PER_DAY = 8
_SLOPE = log(10) / 400  # 400 points make the odds ten times better


class Rating(NamedTuple):
    """An estimate of a skill. A trainee passes half of the tasks whose difficulty is `value`."""

    value: float = START
    deviation: float = WIDEST

    @property
    def points(self) -> int:
        return round(self.value)

    @property
    def provisional(self) -> bool:
        return self.deviation > SETTLED

    def __str__(self) -> str:
        return f"{self.points}?" if self.provisional else str(self.points)

    def chance(self, difficulty: float) -> float:
        """The chance of passing a task."""
        gap = min(max(difficulty - self.value, -4000), 4000)  # an imported difficulty can be any number
        return 1 / (1 + 10 ** (gap / 400))

    def rested(self, days: float) -> "Rating":
        """The rating after some days without a result: the same, but less sure."""
        return Rating(self.value, min(sqrt(self.deviation**2 + _DRIFT_PER_DAY**2 * max(days, 0)), WIDEST))

    def after(self, difficulty: float, passed: bool, largest_fall: float = inf) -> "Rating":
        """The rating after one more result."""
        chance = self.chance(difficulty)
        before = min(self.deviation**2 + _DRIFT_PER_TASK**2, WIDEST**2)
        variance = 1 / (1 / before + _SLOPE**2 * chance * (1 - chance))
        return Rating(self.value + max(_SLOPE * variance * (passed - chance), -largest_fall), sqrt(variance))
