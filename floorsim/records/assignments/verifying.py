"""Checks returned work against its assignment, and grades it from its own task and journal.

Work of this floorsim's origin must be exactly what it poses and plays. Work of another origin cannot be held to that,
so what does not match is noted instead.
"""

from collections.abc import Sequence

from msgspec import Struct

from floorsim.files.errors import InputError
from floorsim.generators import topics
from floorsim.records.assignments import digests, replay_check
from floorsim.records.assignments.files import Assignment, ReturnedTask
from floorsim.sim.journal.entries import Entry
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Grade
from floorsim.storage.database import Database
from floorsim.study import origins
from floorsim.study.origins import Origin
from floorsim.tasks import registry
from floorsim.tasks.registry import PackedTask
from floorsim.tasks.runners import Runner, Task

_REPLAY_ERRORS = (InputError, LookupError, ValueError, TypeError, ArithmeticError, AssertionError)
_DIGEST_ONLY = "the file holds only a digest of the task, which this floorsim cannot pose again"
_DOES_NOT_FINISH = "the steps do not finish the task under this floorsim's rules"


class GradedReplay(Struct, frozen=True):
    task: Task
    runner: Runner
    grade: Grade


class CheckedWork(Struct, frozen=True):
    """A returned task after checking. It has no `replay` if it cannot be graded. `note` says what was not verified."""

    work: ReturnedTask
    replay: GradedReplay | None
    note: str


def check_all(
    database: Database, assignment: Assignment, name: str, works: Sequence[ReturnedTask]
) -> list[CheckedWork]:
    """Check and grade the tasks of the trainee called `name`. Raises InputError at the first that was altered."""
    verifier, found = _Verifier(database, assignment, name, works), []
    for work in works:
        try:
            found.append(verifier.check(work))
        except InputError as error:
            raise InputError(f"Task {work.part + 1}", f"{error}.") from error
    return found


class _Verifier:
    def __init__(self, database: Database, assignment: Assignment, name: str, works: Sequence[ReturnedTask]) -> None:
        self._database, self._assignment, self._name = database, assignment, name
        self._mode = assignment.playlist.mode
        self._digests = {work.task for work in works if isinstance(work.task, str)}
        self._stored: dict[str, Task] | None = None

    def check(self, work: ReturnedTask) -> CheckedWork:
        if work.origin.edition < self._assignment.edition:
            raise InputError("", "it claims an edition of the drills that is older than its assignment")
        if isinstance(work.task, str) and work.origin != origins.FIRST:
            raise InputError("", "the file leaves out the task itself")
        if work.origin == origins.current():
            return self._check_strictly(work)
        return self._check_leniently(work)

    def _check_strictly(self, work: ReturnedTask) -> CheckedWork:
        posed = self._assignment.pose(self._name, work.part)
        task = _unpack(work.task) if isinstance(work.task, PackedTask) else None
        if task is None or registry.digest(task) != registry.digest(posed):
            raise InputError("", f"it is not the one that the assignment sets for {self._name}")
        replay_check.replay_exactly(task, self._mode, work.journal)
        runner = registry.start(task, self._mode, work.journal)
        return CheckedWork(work, GradedReplay(task, runner, runner.grade()), "")

    def _check_leniently(self, work: ReturnedTask) -> CheckedWork:
        _check_form(work.journal)
        worked = f"worked under {_describe_origin(work.origin)}"
        posed = self._expected_tasks(work)
        task = self._find_task(work, posed)
        replay = None if task is None else _graded_replay(task, self._mode, work.journal)
        if task is None or replay is None:
            cause = _DIGEST_ONLY if task is None else _DOES_NOT_FINISH
            return CheckedWork(work, None, f"Not graded: {worked}, and {cause}. The steps are kept.")
        doubts = []
        claimed = work.task if isinstance(work.task, str) else registry.digest(task)
        if claimed not in posed:
            doubts.append("that the task is the one set for this trainee")
        if not _replays_exactly(task, self._mode, work.journal):
            floor = "that the crowd's and the market's steps are unaltered"
            doubts.append(floor if registry.kind_of(task).on_floor else "that the steps are unaltered")
        note = f"Graded, but {worked}, so it could not be verified {', or '.join(doubts)}." if doubts else ""
        return CheckedWork(work, replay, note)

    def _expected_tasks(self, work: ReturnedTask) -> dict[str, Task]:
        """By digest, the task that is set today, and the same under the code that the work's edition gave it."""
        try:
            posed = self._assignment.pose(self._name, work.part)
        except InputError:
            return {}
        return {registry.digest(task): task for task in (posed, _with_code_of_edition(posed, work.origin.edition))}

    def _find_task(self, work: ReturnedTask, posed: dict[str, Task]) -> Task | None:
        """The task that was worked: from the file, or else found by its digest, or else the instructor's own drill."""
        if isinstance(work.task, PackedTask):
            return _unpack(work.task)
        if work.task in posed:
            return posed[work.task]
        if self._stored is None:
            self._stored = digests.stored_tasks(self._database, self._digests)
        if work.task in self._stored:
            return self._stored[work.task]
        # No generator has a hand in such a drill, though its digest changes with the way that it is written down.
        if self._assignment.playlist.exercises[work.part].drill:
            return next(iter(posed.values()), None)
        return None


def _unpack(packed: PackedTask) -> Task:
    try:
        return packed.unpacked()
    except InputError as error:
        raise InputError("", f"it cannot be read ({error})") from error


def _with_code_of_edition(task: Task, edition: int) -> Task:
    """A generated task with the code, in its title too, that an edition gave to the same topic, level and seed."""
    pick = topics.decode(registry.code(task))
    return registry.kind_of(task).with_code(task, pick.code_in(edition)) if pick else task


def _check_form(journal: Sequence[Entry]) -> None:
    """Raises InputError at an entry that no edition writes in an assignment."""
    if not journal:
        raise InputError("", "it stops before its end")
    for number, entry in enumerate(journal, 1):
        if entry.number != number or entry.by_instructor:
            raise InputError(f"step {number}", "it is not one that floorsim could have recorded")


def _graded_replay(task: Task, mode: Mode, journal: Sequence[Entry]) -> GradedReplay | None:
    """Grade a journal. Gives None unless the journal, with nothing added, finishes the task and can be shown."""
    try:
        runner = registry.start(task, mode, journal)
        if not runner.finished or len(runner.journal) != len(journal):
            return None
        runner.view()
        return GradedReplay(task, runner, runner.grade())
    except _REPLAY_ERRORS:
        return None


def _replays_exactly(task: Task, mode: Mode, journal: Sequence[Entry]) -> bool:
    try:
        replay_check.replay_exactly(task, mode, journal)
    except InputError:
        return False
    return True


def _describe_origin(origin: Origin) -> str:
    ours = origins.current()
    if origin.edition != ours.edition:
        return f"edition {origin.edition} of the drills (this is {ours.edition})"
    return f"rules version {origin.rules} (this is {ours.rules})"
