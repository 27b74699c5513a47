"""One trainee's go at an assignment. Its tasks are ordinary attempts, whose ids are its own and their places."""

import uuid
from collections import defaultdict
from datetime import datetime
from pathlib import Path

from msgspec import Struct

from floorsim import __version__
from floorsim.storage import attempts, sittings
from floorsim.storage.assignments import files, shelf, ungraded
from floorsim.storage.assignments.files import Assignment, Packed, Result, Work
from floorsim.storage.assignments.ungraded import Ungraded
from floorsim.storage.attempts import Attempt
from floorsim.storage.origins import Origin
from floorsim.storage.people.person import Person, checked
from floorsim.storage.runs.result import RunResult
from floorsim.storage.store import Store
from floorsim.training.course.paper import Plan
from floorsim.training.documents import InputError
from floorsim.training.journal import Mode


class Mark(Struct, frozen=True):
    """A task that has been begun. It has a score once it is graded."""

    score: int | None
    passed: bool
    started: datetime
    touched: datetime
    unverified: str  # what its import could not check


class Taking:
    def __init__(self, store: Store, taking_id: str) -> None:
        query = "SELECT assignment, trainee, name, crd, firm, saved FROM takings WHERE id = ?"
        ((assignment, trainee, name, crd, firm, saved),) = store.database.rows(query, [taking_id])
        found = shelf.get(store, assignment)
        assert found is not None
        self.id, self.assignment, self.person = taking_id, found, Person(name, crd, firm)
        self._store = store.of(trainee)
        self.saved: int = saved  # the tasks in the last result file

    def __len__(self) -> int:
        return len(self.assignment.playlist.exercises)

    @property
    def is_exam(self) -> bool:
        """If so, it is also the sitting of the same id."""
        return self.assignment.playlist.mode is Mode.EXAM

    def marks(self) -> dict[int, Mark]:
        query = (
            "SELECT part, score, passed, started, touched, unverified FROM attempts WHERE id BETWEEN ? AND ? "
            "ORDER BY part"
        )
        rows = self._store.database.rows(query, [self.id, f"{self.id}~"])
        return {
            part: Mark(score, bool(passed), datetime.fromisoformat(started), datetime.fromisoformat(touched), note)
            for part, score, passed, started, touched, note in rows
        }

    def graded(self) -> dict[int, Mark]:
        return {part: mark for part, mark in self.marks().items() if mark.score is not None}

    def ungraded(self) -> dict[int, Ungraded]:
        """The tasks that were returned, and could not be graded here."""
        return ungraded.of_taking(self._store.database, self.id)

    def standing(self) -> RunResult:
        passes = sum(mark.passed for mark in self.marks().values())
        return RunResult(len(self), passes, self.assignment.playlist.pass_mark, len(self.ungraded()))

    def note(self) -> str:
        """What its import could not verify or grade, by task; nothing if there is no such task."""
        notes = {part: mark.unverified for part, mark in self.marks().items() if mark.unverified}
        notes |= {part: work.note for part, work in self.ungraded().items()}
        numbers = defaultdict[str, list[str]](list)
        for part, note in sorted(notes.items()):
            numbers[note].append(str(part + 1))
        return " ".join(
            f"{'Tasks' if len(listed) > 1 else 'Task'} {', '.join(listed)}. {note}" for note, listed in numbers.items()
        )

    def next_part(self) -> int | None:
        return min(set(range(len(self))) - set(self.graded()), default=None)

    def attempt(self, part: int) -> Attempt:
        if part in self.marks():
            return self._store.open(attempt_id(self.id, part))
        task, heading = self.assignment.pose(self.person.name, part), self.assignment.heading(part, None)
        return Attempt(self._store.database, attempt_id(self.id, part), self._store.who, task, heading, (), saved=False)

    def save_result(self, path: Path, *, replace: bool = False) -> None:
        """Raises InputError."""
        result = self.result()
        files.save(path, result, replace=replace)
        with self._store.database.writing() as connection:
            connection.execute("UPDATE takings SET saved = ? WHERE id = ?", (len(result.work), self.id))
        self.saved = len(result.work)

    def result(self) -> Result:
        """The tasks finished so far. Raises InputError if there are none."""
        work = tuple(self._work(part, mark) for part, mark in self.graded().items())
        if not work:
            raise InputError("", "Hand the exam in first." if self.is_exam else "Finish a task first.")
        who, title = self.person, self.assignment.playlist.title
        return Result(self.assignment.id, title, self.id, who.name, who.crd, who.firm, __version__, work)

    def _work(self, part: int, mark: Mark) -> Work:
        database, attempt = self._store.database, attempt_id(self.id, part)
        query = "SELECT kind, content, edition, rules_at_start FROM attempts WHERE id = ?"
        ((kind, content, edition, rules),) = database.rows(query, [attempt])
        journal = tuple(attempts.journal_of(database, attempt))
        return Work(part, Packed(kind, content), mark.started, mark.touched, journal, Origin(edition, rules))


def attempt_id(taking: str, part: int) -> str:
    return f"{taking}-{part}"


def of_attempt(store: Store, attempt: str) -> Taking | None:
    """The trainee's own taking to which an attempt or a sitting belongs."""
    query = "SELECT id FROM takings WHERE id = ? AND NOT returned"
    return next((Taking(store, name) for (name,) in store.database.rows(query, [attempt.partition("-")[0]])), None)


def of_trainee(store: Store, *, returned: bool) -> list[Taking]:
    """The earliest first. One that is `returned` came here in a result file."""
    query = "SELECT id FROM takings WHERE trainee = ? AND returned = ? ORDER BY started, id"
    return [Taking(store, name) for (name,) in store.database.rows(query, [store.who, returned])]


def begun(store: Store, assignment: Assignment) -> Taking | None:
    return next((each for each in of_trainee(store, returned=False) if each.assignment.id == assignment.id), None)


def begin(store: Store, assignment: Assignment, person: Person) -> Taking:
    """A trainee has one go. In Exam mode this starts the clock. Raises InputError, and then nothing has begun."""
    if found := begun(store, assignment):
        return found
    person, work, taking = checked(person), assignment.playlist, uuid.uuid4().hex
    posed = [assignment.pose(person.name, part) for part in range(len(work.exercises))]
    shelf.keep(store, assignment, set_here=False)
    now = store.database.clock.stamp()
    with store.database.writing() as connection:
        values = (taking, assignment.id, store.who, person.name, person.crd, person.firm, now)
        connection.execute("INSERT INTO takings VALUES (?, ?, ?, ?, ?, ?, ?, 0, 0, '[]')", values)
        if work.mode is Mode.EXAM:
            for part, task in enumerate(posed):
                heading = assignment.heading(part, taking)
                attempts.insert(connection, attempt_id(taking, part), store.who, task, heading, now)
            sittings.insert(connection, store, taking, Plan(len(posed), work.minutes, work.pass_mark, {}), work.title)
    return Taking(store, taking)
