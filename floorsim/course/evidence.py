"""What a finished task shows of each rule, and whether two tasks are the same one."""

from hashlib import blake2b

from msgspec import structs

from floorsim.course.rulebook import Rulebook
from floorsim.engine import events as e
from floorsim.engine.rules import Rule
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.situations.situation import Situation
from floorsim.tasks import registry
from floorsim.tasks.puzzle import keys
from floorsim.tasks.puzzle.worksheet import Worksheet
from floorsim.tasks.question.item import Item
from floorsim.tasks.registry import Runner, Task


def of(runner: Runner, grade: Grade, book: Rulebook, about: str = "") -> dict[str, bool]:
    """Each entry that the task tested, and whether it was got right. `about` is the one that its question names."""
    kept: list[str] = []
    missed = list(grade.missed)
    if isinstance(runner, DrillSession):
        # A drill may be lost on another rule than the one that it was set to test, so a loss says nothing of `about`.
        if grade.passed:
            kept = [*(rule.id for rule in _kept_on_the_floor(runner)), about]
        # In Learn mode a breach costs no marks, and is still a rule not known.
        missed += [breach.ruling.rule.id for moment in runner.history.moments.values() for breach in moment.breaches]
    elif not grade.passed:
        missed.insert(0, about)
    elif isinstance(runner, Worksheet):
        kept = [*(rule.id for rule in keys.house_key(runner.puzzle).deciding.values()), about]
    else:
        kept = [about]
    found = dict.fromkeys(kept, True) | dict.fromkeys(missed, False)
    return {name: right for name, right in found.items() if name in book.entries and book.entries[name].scored}


def fingerprint(task: Task) -> str:
    """The order of a question's options does not make it another question, nor a new title or seed another drill."""
    if isinstance(task, Situation) and not task.volatility:
        task = structs.replace(task, title="", brief="", code="", seed=0)
    if isinstance(task, Item):
        task = structs.replace(task, options=tuple(sorted(task.options, key=lambda option: option.text)))
    stored = registry.unpack(*registry.pack(task))  # in which 6 minutes are 6.0, as in one that is resumed
    return blake2b(registry.pack(stored)[1].encode(), digest_size=12).hexdigest()


def _kept_on_the_floor(drill: DrillSession) -> list[Rule]:
    """A rule is kept where the referee upheld a step under it, or the step was the one for which it called."""
    kept: list[Rule] = []
    for moment in drill.history.head.line():
        if moment.by_trainee:
            kept += [event.ruling.rule for event in moment.events if isinstance(event, e.Upheld)]
            move = None if moment.floor.shift else moment.before.best_move
            kept += [move.rule] if move and move.rule and type(move.command) is type(moment.step) else []
    return kept
