"""Draws a mock exam's questions from the bank, weighted by chapter."""

from collections import Counter

from floorsim.course import syllabus
from floorsim.course.bank import Template
from floorsim.course.exam_plan import ExamPlan
from floorsim.course.rulebook import Rulebook
from floorsim.engine.division import pro_rata
from floorsim.files.errors import InputError
from floorsim.sim.dice import Dice
from floorsim.tasks.question.item import AnswerForm

_ON_THE_FLOOR = 10  # at most one question in so many is a task on the floor, because those take minutes


def pools(questions: dict[str, Template], book: Rulebook) -> dict[str, list[Template]]:
    """Each chapter's questions that carry points."""
    found: dict[str, list[Template]] = {chapter.id: [] for chapter in syllabus.CHAPTERS}
    for template in questions.values():
        if (entry := book.entries.get(template.rule)) and entry.scored:
            found[entry.chapter.id].append(template)
    return found


def counts(plan: ExamPlan, available: dict[str, list[Template]]) -> dict[str, int]:
    """How many questions each chapter gets. What one cannot supply goes to the others. Raises InputError."""
    weights = {chapter: weight for chapter in available if (weight := plan.weights.get(chapter, 0)) > 0}
    if (most := sum(len(available[chapter]) for chapter in weights)) < plan.questions:
        raise InputError("", f"These chapters have {most} questions, and the exam needs {plan.questions}.")
    given = Counter[str]()
    while short := plan.questions - given.total():
        room = {
            chapter: weight * short for chapter, weight in weights.items() if given[chapter] < len(available[chapter])
        }
        for chapter, share in pro_rata(short, room).items():
            given[chapter] = min(given[chapter] + share, len(available[chapter]))
    return dict(given)


def draw(plan: ExamPlan, questions: dict[str, Template], book: Rulebook, seed: int) -> list[Template]:
    """No question comes twice, and a chapter asks about each of its rules before it asks about one again."""
    dice, available = Dice("paper", seed), pools(questions, book)
    paper: list[Template] = []
    for chapter, count in dice.shuffled(counts(plan, available).items()):
        left = dice.shuffled(available[chapter])
        for _ in range(count):
            asked = Counter(template.rule for template in paper)
            full = (sum(template.kind is AnswerForm.FLOOR for template in paper) + 1) * _ON_THE_FLOOR > plan.questions
            ranks = [(full and template.kind is AnswerForm.FLOOR, asked[template.rule]) for template in left]
            paper.append(left.pop(ranks.index(min(ranks))))
    return dice.shuffled(paper)
