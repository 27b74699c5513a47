"""What a finished task shows of each rule, and whether two tasks are the same one."""

from hashlib import blake2b

from msgspec import structs

from floorsim.engine import events as e
from floorsim.engine.rules import Rule
from floorsim.training import solver, tasks
from floorsim.training.course.rulebook import Rulebook, engine_rules
from floorsim.training.drill import Drill
from floorsim.training.grade import Grade
from floorsim.training.item import Item
from floorsim.training.puzzles import keys
from floorsim.training.puzzles.worksheet import Worksheet
from floorsim.training.tasks import Runner, Task


def of(runner: Runner, grade: Grade, book: Rulebook, about: str = "") -> dict[str, bool]:
    """Each entry that the task tested, and whether it was got right. `about` is the one that its question names."""
    shown: dict[Rule, bool] = {}
    if isinstance(runner, Drill):
        shown = _on_the_floor(runner, grade)
    elif isinstance(runner, Worksheet):
        shown = _on_the_sheet(runner, grade)
    found = {entry.id: right for rule, right in shown.items() if (entry := book.entry_for(rule))}
    found |= {about: grade.passed} if about in book.entries else {}
    return {name: right for name, right in found.items() if book.entries[name].scored}


def fingerprint(task: Task) -> str:
    """The order of a question's options does not make it another question."""
    if isinstance(task, Item):
        task = structs.replace(task, options=tuple(sorted(task.options, key=lambda option: option.text)))
    stored = tasks.unpack(*tasks.pack(task))  # in which 6 minutes are 6.0, as in one that is resumed
    return blake2b(tasks.pack(stored)[1].encode(), digest_size=12).hexdigest()


def _on_the_floor(drill: Drill, grade: Grade) -> dict[Rule, bool]:
    """A rule is kept where the referee upheld a step under it, or the step was the one for which it called."""
    kept: list[Rule] = []
    for moment in drill.history.head.line() if grade.passed else ():
        if moment.by_trainee:
            kept += [event.ruling.rule for event in moment.events if isinstance(event, e.Upheld)]
            move = None if moment.floor.shift else solver.next_move(moment.before.floor)
            kept += [move.rule] if move and move.rule and type(move.command) is type(moment.step) else []
    broken = (breach.ruling.rule for moment in drill.history.moments.values() for breach in moment.breaches)
    return dict.fromkeys(kept, True) | dict.fromkeys(broken, False)


def _on_the_sheet(sheet: Worksheet, grade: Grade) -> dict[Rule, bool]:
    """One slip spoils many blanks, so a wrong sheet counts only against the rules that its grade names."""
    deciding = list(keys.house_key(sheet.puzzle).deciding.values())
    if grade.passed:
        return dict.fromkeys(deciding, True)
    by_name = {rule.name: rule for rule in reversed([*deciding, *engine_rules().values()])}
    return {by_name[finding.rule]: False for finding in grade.breaches if finding.rule in by_name}
