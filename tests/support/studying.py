"""Answers questions and works drills, so that a trainee has progress."""

from floorsim.course import rulebook, solutions
from floorsim.course.questions import bank
from floorsim.engine.commands import Finish
from floorsim.sim.journal.modes import Mode
from floorsim.study.heading import Heading
from floorsim.study.rating import dealing, skills
from support.floors import FACILITATION, say

BOOK = rulebook.shipped()
FORTY = "firm-forty"
PLAIN = {x.rule: x for x in bank.shipped().values() if x.draw and not x.topic and BOOK.entries[x.rule].scored}
RULES = list(PLAIN)


def work(attempt, *, right=True):
    for step in solutions.steps(attempt.task) if right else [Finish()]:
        attempt.runner.send(step)
    return attempt.conclude()


def ask(store, rule, *, right=True):
    work(store.begin_question(PLAIN[rule], Heading("A question", Mode.PRACTICE)), right=right)


def drill(store, *lines, mode=Mode.PRACTICE, retry_of=None):
    attempt = store.begin(FACILITATION, Heading("A drill", mode, retry_of=retry_of))
    say(attempt.runner, *lines)
    attempt.conclude()


def deal(store, skill="outcry-priority", mode=Mode.PRACTICE):
    """Begins a dealt task, whose seed is new for each that is stored."""
    seed = store.database.rows("SELECT count(*) FROM attempts")[0][0]
    return dealing.begin(store, mode, seed, [skills.BY_NAME[skill]])
