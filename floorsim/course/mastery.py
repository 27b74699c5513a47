"""Mastery of a rule and readiness for the exam, from unaided first attempts."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from math import sqrt

from msgspec import Struct

from floorsim.course import syllabus

WINDOW = 5  # attempts at a rule that count
STREAK = 3  # right in a row, to master a rule
RECENT = 30  # answers in a chapter that count
LEAST_IN_CHAPTER, LEAST_IN_ALL = 3, 60  # answers, before readiness is estimated
_NINETY_PERCENT = 1.645  # standard deviations

MASTERY_METHOD = (
    f"A rule is mastered when your last {STREAK} attempts at it were right, or {WINDOW - 1} of your last {WINDOW}. "
    "Only unaided first attempts count: no hint, no walkthrough, and no question that you saw in the week before."
)
READINESS_METHOD = (
    f"It takes your share right among your last {RECENT} unaided first answers to exam questions in each chapter "
    "that the mock exam asks, weighted as it does. The range is a 90% interval. It speaks of floorsim's mock exam "
    "alone, and has not been tried against the exchange's."
)


class MasteryLevel(StrEnum):
    UNTRIED = "not tried"
    WEAK = "weak"
    LEARNING = "learning"
    MASTERED = "mastered"


def level(results: Sequence[bool]) -> MasteryLevel:
    """How well a trainee knows a rule, given the results of attempts at it, the latest first."""
    recent = results[:WINDOW]
    if sum(recent[:STREAK]) == STREAK or (len(recent) == WINDOW and sum(recent) >= WINDOW - 1):
        return MasteryLevel.MASTERED
    if not recent:
        return MasteryLevel.UNTRIED
    return MasteryLevel.WEAK if 2 * sum(recent) < len(recent) else MasteryLevel.LEARNING


class Readiness(Struct, frozen=True):
    """The score to expect in a mock exam, in percent, unless the evidence is too little."""

    answers: int
    thin: tuple[str, ...]  # chapters with too few answers
    score: int | None = None
    low: int = 0
    high: int = 0

    def outlook(self, pass_mark: int) -> str:
        """The verdict in a few words."""
        if self.score is None:
            return "Too early to tell"
        if self.low >= pass_mark:
            return "Ready"
        return "Not ready yet" if self.high < pass_mark else "Too close to call"

    def verdict(self, pass_mark: int) -> str:
        """Say whether the trainee is ready, or what evidence is still needed."""
        if self.score is None:
            needs = f"It takes {LEAST_IN_ALL} unaided answers, with {LEAST_IN_CHAPTER} in each chapter of the mock."
            count = len(self.thin)
            thin = ""
            if count and self.answers:
                thin = f" {count} chapters need more." if count > 1 else " 1 chapter needs more."
            return f"Too little evidence yet. {needs} You have {self.answers}.{thin}"
        word = self.outlook(pass_mark)
        return f"{word}. Expect about {self.score}% ({self.low}% to {self.high}%), against a pass mark of {pass_mark}%."


def readiness(results: Mapping[str, Sequence[bool]]) -> Readiness:
    """Estimate a trainee's mock exam score, given each chapter's results, the latest first."""
    weights = {chapter.id: chapter.weight for chapter in syllabus.CHAPTERS if chapter.in_manual}
    recent = {chapter: results.get(chapter, ())[:RECENT] for chapter in weights}
    answers = sum(map(len, recent.values()))
    thin = tuple(chapter for chapter, each in recent.items() if len(each) < LEAST_IN_CHAPTER)
    if thin or answers < LEAST_IN_ALL:
        return Readiness(answers, thin)
    mean = variance = 0.0
    for chapter, each in recent.items():
        share = weights[chapter] / sum(weights.values())
        cautious = (sum(each) + 1) / (len(each) + 2)  # so that a few right answers in a row do not look certain
        mean += share * sum(each) / len(each)
        variance += share**2 * cautious * (1 - cautious) / len(each)
    margin = _NINETY_PERCENT * sqrt(variance)
    return Readiness(answers, (), *(round(100 * min(max(x, 0), 1)) for x in (mean, mean - margin, mean + margin)))
