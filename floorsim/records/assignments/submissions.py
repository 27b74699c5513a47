"""A submission is one trainee's work on an assignment. On the trainee's machine it is also the sitting of that id.

The stored spellings differ, and must not change: the table is `takings`, and the keys are `taking` and `earlier_goes`.
"""

import json
import uuid
from collections import defaultdict
from datetime import datetime
from pathlib import Path

from msgspec import Struct, structs

from floorsim.files.errors import InputError
from floorsim.records.assignments import catalogue, files, release, start_log, ungraded
from floorsim.records.assignments.files import Assignment, Result, ReturnedTask
from floorsim.records.assignments.start_log import LoggedStart
from floorsim.records.assignments.ungraded import Ungraded
from floorsim.records.identity.person import Person, checked
from floorsim.sim.journal.entries import Actor
from floorsim.sim.journal.modes import Mode
from floorsim.storage.disk.clock import stamp
from floorsim.study import attempts
from floorsim.study.heading import Purpose
from floorsim.study.origins import Origin
from floorsim.study.runs import closed_book, sitting_list, sittings, starting
from floorsim.study.runs.result import RunResult
from floorsim.study.runs.sittings import Sitting
from floorsim.study.store import Store
from floorsim.tasks.registry import PackedTask
from floorsim.version import __version__


class SubmittedTask(Struct, frozen=True):
    """One task of a submission. It has a score once it is graded."""

    score: int | None
    passed: bool
    started: datetime
    touched: datetime
    unverified: str  # what its import could not check


class Submission:
    """A submission as it is stored: either begun on this machine, or imported from a result file."""

    def __init__(self, store: Store, submission_id: str) -> None:
        query = "SELECT assignment, trainee, name, crd, firm, saved, earlier_goes FROM takings WHERE id = ?"
        ((assignment, trainee, name, crd, firm, saved, earlier),) = store.database.rows(query, [submission_id])
        found = catalogue.get(store, assignment)
        assert found is not None
        self.id, self.assignment = submission_id, found
        self.person = Person(name, crd, firm)
        self._store = store.of(trainee)
        self.saved: int = saved  # the tasks in the last result file
        self.earlier_names: tuple[str, ...] = tuple(json.loads(earlier))  # of earlier submissions on its laptop

    def __len__(self) -> int:
        return len(self.assignment.playlist.exercises)

    @property
    def is_exam(self) -> bool:
        return self.assignment.playlist.mode is Mode.EXAM

    @property
    def handed_in(self) -> bool:
        found = sitting_list.find(self._store.database, self.id)
        return found.state.handed_in if found else len(self.graded()) == len(self)

    @property
    def withheld(self) -> bool:
        """Whether its grades and answers wait for the instructor's release code."""
        return closed_book.holds_back(self._store, self.id)

    def marks(self) -> dict[int, SubmittedTask]:
        """Every stored task, by its position."""
        query = (
            "SELECT part, score, passed, started, touched, unverified FROM attempts WHERE id BETWEEN ? AND ? "
            "ORDER BY part"
        )
        rows = self._store.database.rows(query, [self.id, f"{self.id}~"])
        return {
            part: SubmittedTask(score, bool(passed), datetime.fromisoformat(began), datetime.fromisoformat(last), note)
            for part, score, passed, began, last, note in rows
        }

    def graded(self) -> dict[int, SubmittedTask]:
        return {part: mark for part, mark in self.marks().items() if mark.score is not None}

    def ungraded(self) -> dict[int, Ungraded]:
        """The tasks that were returned, and could not be graded here."""
        return ungraded.of_submission(self._store.database, self.id)

    def standing(self) -> RunResult:
        passes = sum(mark.passed for mark in self.marks().values())
        return RunResult(len(self), passes, self.assignment.playlist.pass_mark, len(self.ungraded()))

    def note(self) -> str:
        """Sentences that name any earlier submission on the same laptop, and the tasks not verified or not graded."""
        notes = {part: mark.unverified for part, mark in self.marks().items() if mark.unverified}
        notes |= {part: work.note for part, work in self.ungraded().items()}
        numbers = defaultdict[str, list[str]](list)
        for part, note in sorted(notes.items()):
            numbers[note].append(str(part + 1))
        sentences = [
            f"{'Tasks' if len(listed) > 1 else 'Task'} {', '.join(listed)}. {note}" for note, listed in numbers.items()
        ]
        if self.earlier_names:
            names = ", ".join(f'"{name}"' for name in self.earlier_names)
            sentences.insert(0, f"A second go: it had also been begun on the same laptop, as {names}.")
        return " ".join(sentences)

    def sitting(self) -> Sitting:
        """The run in which the trainee works the tasks, started if need be. Raises InputError."""
        if sitting_list.find(self._store.database, self.id):
            return Sitting(self._store, self.id)
        assignment = self.assignment
        posed = [(assignment.pose(self.person.name, n), assignment.heading(n, self.id)) for n in range(len(self))]
        state = starting.state_for(assignment.playlist, Purpose.ASSIGNMENT)
        state = structs.replace(state, withheld=release.is_withheld(self._store, assignment), due=assignment.due)
        return sittings.start(self._store, self.id, state, posed)

    def finished(self) -> list[int]:
        """The positions of the tasks that a result file would hold. Outside an exam, untouched ones are left out."""
        if self.is_exam:
            return list(range(len(self))) if self.handed_in else []
        return [part for part in self.graded() if not self._is_untouched(part)]

    def _is_untouched(self, part: int) -> bool:
        journal = attempts.journal_of(self._store.database, sittings.attempt_id(self.id, part))
        return journal[-1].cuts_short and all(entry.actor is not Actor.TRAINEE for entry in journal)

    def save_result(self, path: Path, *, replace: bool = False) -> None:
        """Write the result file. Outside an exam, a half-done task is first graded as it stands. Raises InputError."""
        with self._store.database.writing() as connection:
            sitting = self.sitting()
            if sitting.over:
                sitting.hand_in()
            elif not self.is_exam:
                for part in self.half_done():
                    sitting.cut_short(part)
            result = self.result()
            connection.execute("UPDATE takings SET saved = ? WHERE id = ?", (len(result.work), self.id))
            files.save(path, result, replace=replace)
        self.saved = len(result.work)

    def half_done(self) -> list[int]:
        """The ungraded tasks with any step by the trainee, even one that `Sitting.unfinished` takes for no answer."""
        query = "SELECT DISTINCT part FROM attempts JOIN journal ON attempt = id WHERE id BETWEEN ? AND ? "
        query += "AND score IS NULL AND json_extract(entry, '$.actor') = ? ORDER BY part"
        return [part for (part,) in self._store.database.rows(query, [self.id, f"{self.id}~", Actor.TRAINEE])]

    def result(self) -> Result:
        """The content of a result file, with the tasks finished so far. Raises InputError if there are none."""
        marks = self.marks()
        work = tuple(self._returned_task(part, marks[part]) for part in self.finished())
        if not work:
            raise InputError("", "Hand the exam in first." if self.is_exam else "Finish a task first.")
        who, title = self.person, self.assignment.playlist.title
        starts = start_log.of_assignment(self._store.database, self.assignment.id)
        earlier = start_log.earlier_names(self.id, self.earlier_names, starts, max(each.finished for each in work))
        return Result(self.assignment.id, title, self.id, who.name, who.crd, who.firm, __version__, work, earlier)

    def _returned_task(self, part: int, mark: SubmittedTask) -> ReturnedTask:
        database, attempt = self._store.database, sittings.attempt_id(self.id, part)
        query = "SELECT kind, content, edition, rules_at_start FROM attempts WHERE id = ?"
        ((kind, content, edition, rules),) = database.rows(query, [attempt])
        journal = tuple(attempts.journal_of(database, attempt))
        task = PackedTask(kind, content)
        return ReturnedTask(part, task, mark.started, mark.touched, journal, Origin(edition, rules))


def of_attempt(store: Store, attempt: str) -> Submission | None:
    """The submission, begun on this machine, to which an attempt belongs."""
    query = "SELECT id FROM takings WHERE id = ? AND NOT returned"
    return next((Submission(store, name) for (name,) in store.database.rows(query, [attempt.partition("-")[0]])), None)


def of_trainee(store: Store, *, returned: bool) -> list[Submission]:
    """The trainee's submissions, the earliest first. One that is `returned` came here in a result file."""
    query = "SELECT id FROM takings WHERE trainee = ? AND returned = ? ORDER BY started, id"
    return [Submission(store, name) for (name,) in store.database.rows(query, [store.who, returned])]


def find_begun(store: Store, assignment: Assignment) -> Submission | None:
    return next((each for each in of_trainee(store, returned=False) if each.assignment.id == assignment.id), None)


def begin(store: Store, assignment: Assignment, person: Person) -> Submission:
    """The trainee's one submission of an assignment, begun if need be. In Exam mode that starts the clock.

    Raises InputError, and then nothing has begun.
    """
    if found := find_begun(store, assignment):
        return found
    person, submission_id = checked(person), uuid.uuid4().hex
    with store.database.writing() as connection:
        catalogue.add(store, assignment, set_here=False)
        earlier = json.dumps([start.name for start in start_log.of_assignment(store.database, assignment.id)])
        who, now = (store.who, person.name, person.crd, person.firm), store.database.clock.now()
        query = "INSERT INTO takings VALUES (?, ?, ?, ?, ?, ?, ?, 0, 0, ?)"
        connection.execute(query, (submission_id, assignment.id, *who, stamp(now), earlier))
        Submission(store, submission_id).sitting()
        start_log.add(store.database, LoggedStart(submission_id, assignment.id, person.name, now))
    return Submission(store, submission_id)
