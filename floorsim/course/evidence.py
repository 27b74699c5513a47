"""What a finished task shows of the rules that the course scores."""

from floorsim.course.rulebook import Rulebook
from floorsim.sim.scoring.grade import Grade
from floorsim.tasks import registry
from floorsim.tasks.runners import Runner


def of(runner: Runner, grade: Grade, book: Rulebook, about: str = "") -> dict[str, bool]:
    """Each entry that the task tested, and whether it was got right. `about` is the one that its question names."""
    found = registry.kind_of(runner.task).evidence(runner, grade, about)
    return {name: right for name, right in found.items() if name in book.entries and book.entries[name].scored}
