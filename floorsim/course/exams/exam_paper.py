"""Draws a mock exam's questions from the bank, weighted by chapter."""

from collections import Counter

from floorsim.course import syllabus
from floorsim.course.exams.exam_plan import ExamPlan
from floorsim.course.questions.bank import Template
from floorsim.course.rulebook import Rulebook
from floorsim.engine.arithmetic.division import pro_rata
from floorsim.files.errors import InputError
from floorsim.sim.dice import Dice
from floorsim.tasks.question.item import AnswerForm

_QUESTIONS_PER_FLOOR_TASK = 10  # at least, because a task on the floor takes minutes


def pools(plan: ExamPlan, questions: dict[str, Template], book: Rulebook) -> dict[str, list[Template]]:
    """The questions from a plan's documents, by chapter. Those on an open rule carry no points, and are left out."""
    found: dict[str, list[Template]] = {chapter.id: [] for chapter in syllabus.CHAPTERS}
    for template in questions.values():
        if (entry := book.entries.get(template.rule)) and entry.scored and plan.asks_from(template.source):
            found[entry.chapter.id].append(template)
    return found


def counts(plan: ExamPlan, available: dict[str, list[Template]]) -> dict[str, int]:
    """How many questions each chapter gets. What one cannot supply goes to the others. Raises InputError."""
    weights = {chapter: weight for chapter in available if (weight := plan.weights.get(chapter, 0)) > 0}
    if (most := sum(len(available[chapter]) for chapter in weights)) < plan.questions:
        raise InputError("", f"These chapters and documents have {most} questions; the exam needs {plan.questions}.")
    given = Counter[str]()
    while short := plan.questions - given.total():
        room = {name: weight * short for name, weight in weights.items() if given[name] < len(available[name])}
        for chapter, share in pro_rata(short, room).items():
            given[chapter] = min(given[chapter] + share, len(available[chapter]))
    return dict(given)


def draw(plan: ExamPlan, questions: dict[str, Template], book: Rulebook, seed: int) -> list[Template]:
    """Draw an exam's questions. None comes twice, and each of a chapter's rules is asked once before any is again."""
    dice, available = Dice("paper", seed), pools(plan, questions, book)
    paper: list[Template] = []
    for chapter, count in dice.shuffled(counts(plan, available).items()):
        left = dice.shuffled(available[chapter])
        for _ in range(count):
            asked = Counter(template.rule for template in paper)
            floor_tasks = sum(template.kind is AnswerForm.FLOOR for template in paper)
            enough = floor_tasks >= plan.questions // _QUESTIONS_PER_FLOOR_TASK
            ranks = [(enough and template.kind is AnswerForm.FLOOR, asked[template.rule]) for template in left]
            paper.append(left.pop(ranks.index(min(ranks))))
    return dice.shuffled(paper)
