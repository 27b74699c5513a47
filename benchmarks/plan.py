"""Simulated learners follow the study plan. How often is every rule covered, by what the plan said of the pace?

The planner, the judging of habits and the pace, and the course's lessons and rules are the real ones. The learners are
a model: each has a speed that the planner is not told, misses days at random, fails parts, forgets rules, and stops
for the day when the minutes are used, whether the list is done or not.
"""

from collections import Counter
from datetime import date, timedelta
from itertools import product
from random import Random
from typing import NamedTuple

from floorsim.study import advice
from floorsim.study.plan import habits, pace
from floorsim.study.plan.habits import WorkTiming
from floorsim.study.plan.items import (
    DRILL_MINUTES,
    PART_MINUTES,
    QUESTION_MINUTES,
    Activity,
    LessonLeft,
    PlanItem,
    StudyPosition,
)
from floorsim.study.plan.pace import Outlook, Pace
from floorsim.study.schedule import ReviewCard

START = date(2030, 3, 4)
SLOWNESS, ATTENDANCE = (0.6, 1.0, 1.5, 2.0), (1.0, 0.85, 0.6)
DAYS, MINUTES, SEEDS = (14, 30, 60, 120), (15, 30, 60, 120), 3
_PASSES_A_PART, _ASKED_IN_A_LESSON, _REVIEW_CAP = 0.85, 2, 20


class Case(NamedTuple):
    slowness: float
    attendance: float  # the chance of studying on any one day
    days: int  # to the exam
    minutes: int
    seed: int


class Learner:
    def __init__(self, case: Case) -> None:
        self.case, self.dice = case, Random(repr(case))
        self.day, self.exam, self.minutes = START, START + timedelta(days=case.days), case.minutes
        self.lessons = {lesson.id: lesson for lesson in advice.core_lessons()}
        self.parts_left = {lesson.id: len(lesson.parts) for lesson in self.lessons.values()}
        self.cards: dict[str, ReviewCard] = {}
        self.timings: list[WorkTiming] = []
        self.studied: set[date] = set()
        self.spent = 0.0

    @property
    def covered(self) -> bool:
        rules = {rule for lesson in self.lessons.values() for rule in lesson.examined}
        return not any(self.parts_left.values()) and rules <= set(self.cards)

    def live(self) -> list[Pace]:
        """Study until the exam or until every rule is covered, and give what the plan said on each day of study."""
        said = []
        while self.day < self.exam and not self.covered:
            if self.day == START or self.dice.random() < self.case.attendance:
                items, judged = self.plan()
                said.append(judged)
                self._study(items)
            self.day += timedelta(days=1)
        return said

    def plan(self) -> tuple[tuple[PlanItem, ...], Pace]:
        known = habits.of(self.timings[-habits.TASKS_TIMED :], self.studied, self.day)
        left = {name: parts for name, parts in self.parts_left.items() if parts}
        done = [name for name, parts in self.parts_left.items() if not parts]
        position = StudyPosition(
            day=self.day,
            exam=self.exam,
            minutes=self.minutes,
            slowness=known.slowness,
            lessons=tuple(LessonLeft(x, parts, parts * PART_MINUTES, self._unasked([x])) for x, parts in left.items()),
            unasked=self._unasked(done),
            due=len(self._due()),
            can_drill=not any(self.lessons[name].chapter == "outcry" for name in left),
        )
        items = pace.list_for(position, known)
        return items, pace.judge(position, items, known)

    def _unasked(self, lessons: list[str]) -> tuple[str, ...]:
        rules = (rule for name in lessons for rule in self.lessons[name].examined)
        return tuple(rule for rule in dict.fromkeys(rules) if rule not in self.cards)

    def _due(self) -> list[str]:
        due = [card for card in self.cards.values() if card.day(self.exam, self.day) <= self.day]
        return [card.rule for card in sorted(due, key=lambda card: -card.fading(self.day))[:_REVIEW_CAP]]

    def _study(self, items: tuple[PlanItem, ...]) -> None:
        self.spent = 0.0
        self.studied.add(self.day)
        for item in items:
            if item.activity is Activity.LESSON:
                self._learn(item.lesson, item.leaves)
            elif item.activity is Activity.DRILL:
                self._take(DRILL_MINUTES)
            else:
                for rule in item.rules or self._due()[: item.count]:
                    if self._take(QUESTION_MINUTES):
                        self._answer(rule)

    def _learn(self, lesson: str, leaves: int) -> None:
        while self.parts_left[lesson] > leaves:
            passed = self.dice.random() < _PASSES_A_PART
            if not self._take(PART_MINUTES, passed=passed):
                return
            self.parts_left[lesson] -= passed
        if not leaves:
            for rule in self.lessons[lesson].examined[:_ASKED_IN_A_LESSON]:
                self._answer(rule)

    def _take(self, ordinary: float, *, passed: bool = True) -> bool:
        """Spend the time on one task, unless the day's minutes are used."""
        if self.spent >= self.minutes:
            return False
        taken = ordinary * self.case.slowness * self.dice.uniform(0.5, 1.5)
        self.spent += taken
        self.timings.append(WorkTiming(taken, ordinary if passed else 0))
        return True

    def _answer(self, rule: str) -> None:
        card = self.cards.get(rule)
        recall = 0.9 ** card.fading(self.day) if card else 0.7
        right = self.dice.random() < recall
        stability = (2.5 * card.stability if card else 2.0) if right else 1.0
        due = self.day + timedelta(days=round(stability))
        self.cards[rule] = ReviewCard(rule, stability, self.day, due, None if right else "")


def outcomes(cases: list[Case]) -> dict[str, Counter[bool]]:
    """For each thing that the plan said, how many of the learners who were ever told it covered every rule."""
    found: dict[str, Counter[bool]] = {}
    for case in cases:
        learner = Learner(case)
        told = {each.outlook for each in learner.live()}
        for outlook in told:
            found.setdefault(outlook.name.lower(), Counter())[learner.covered] += 1
    return found


def with_more_minutes(cases: list[Case]) -> Counter[bool]:
    """Whether those who were short of time covered every rule, if they missed no day and took the minutes advised."""
    found: Counter[bool] = Counter()
    for case in cases:
        learner = _Obedient(case)
        learner.live()
        if learner.minutes > case.minutes:
            found[learner.covered] += 1
    return found


class _Obedient(Learner):
    def plan(self) -> tuple[tuple[PlanItem, ...], Pace]:
        _, judged = super().plan()
        if judged.outlook is Outlook.SHORT and judged.enough_minutes:
            self.minutes = judged.enough_minutes
        return super().plan()


def run() -> dict[str, object]:
    cases = [Case(*each) for each in product(SLOWNESS, ATTENDANCE, DAYS, MINUTES, range(SEEDS))]
    found = outcomes(cases) | {"took_the_advice": with_more_minutes([x for x in cases if x.attendance == 1])}
    figures = {name: {"learners": count.total(), "covered": count[True]} for name, count in found.items()}
    return {"learners": len(cases), **figures}
