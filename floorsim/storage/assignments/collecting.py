"""Takes in result files. Each is checked whole against its assignment and graded here, or else left out whole."""

import os
import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from enum import StrEnum
from hashlib import blake2b
from pathlib import Path

import msgspec
from msgspec import Struct, structs

from floorsim import __version__
from floorsim.storage import attempts
from floorsim.storage.assignments import files, retracing, shelf, takings
from floorsim.storage.assignments.files import Assignment, Result, Work
from floorsim.storage.assignments.takings import Taking
from floorsim.storage.clock import stamp
from floorsim.storage.gradebook import members, roster
from floorsim.storage.gradebook.roster import Person, tidy
from floorsim.storage.store import Store
from floorsim.storage.trainees import Trainee
from floorsim.training.documents import InputError
from floorsim.training.journal import Mode
from floorsim.training.tasks import Runner, Task

MOST_FILES = 5_000
DOUBT = "(check)"
_CLUTTER = ("thumbs.db", "desktop.ini", "__macosx")
_DRIFT = timedelta(days=1)
_ZIPPED = "It is a zip archive. If it holds results, unpack it and import them."


class Outcome(StrEnum):
    IMPORTED = "imported"
    MERGED = "merged"  # it added tasks to a result that was already here
    DUPLICATE = "duplicate"
    SKIPPED = "skipped"  # no result, and not named as one
    REFUSED = "refused"


class Receipt(Struct, frozen=True):
    file: str
    outcome: Outcome
    detail: str
    trainee: str = ""
    score: int | None = None
    doubtful: bool = False  # the instructor should read the detail

    @property
    def verdict(self) -> str:
        return self.outcome + f" {DOUBT}" * self.doubtful


def files_in(folder: Path) -> list[Path]:
    """A folder's files and its subfolders', without hidden ones; or the one file. Raises InputError."""
    if not os.access(folder, os.R_OK):
        raise InputError(str(folder), "is not there, or cannot be read")
    if not folder.is_dir():
        return [folder]
    found, unread, seen = list[Path](), list[OSError](), 0
    for parent, folders, names in os.walk(folder, onerror=unread.append):
        folders[:] = filter(_visible, folders)
        found += [Path(parent, name) for name in filter(_visible, names)]
        if (seen := seen + len(folders) + len(names)) > MOST_FILES:
            raise InputError(str(folder), f"holds more than {MOST_FILES:,} files; put the results in one of their own")
    return sorted([*found, *(Path(error.filename) for error in unread)])


def collect(store: Store, path: Path) -> Receipt:
    try:
        if not path.is_file():
            raise InputError("", "is not a file that can be read")
        if (kind := files.kind(path)) != "result" and files.RESULT not in path.name:
            if path.suffix.casefold() == ".zip":
                return Receipt(str(path), Outcome.SKIPPED, _ZIPPED, doubtful=True)
            return Receipt(str(path), Outcome.SKIPPED, "It is an assignment." if kind else "It is not a result file.")
        result = files.load(path, Result)
    except InputError as error:
        return Receipt(str(path), Outcome.REFUSED, f"It {error}.")
    try:
        return structs.replace(_take_in(store, result), file=str(path))
    except InputError as error:
        return Receipt(str(path), Outcome.REFUSED, str(error), tidy(result.name))


def summary(receipts: Sequence[Receipt]) -> str:
    counts, doubts = Counter(each.outcome for each in receipts), sum(each.doubtful for each in receipts)
    told = ", ".join(f"{counts[each]:,} {each}" for each in Outcome if counts[each])
    check = f" Read the detail of {doubts:,} marked {DOUBT}." * bool(doubts)
    return f"Files: {told}.{check}" if told else "There is no file in that folder."


def _visible(name: str) -> bool:
    return name[0] not in ".~" and name.casefold() not in _CLUTTER


def _take_in(store: Store, result: Result) -> Receipt:
    if not (assignment := shelf.get(store, result.assignment, set_here=True)):
        cause = f'It answers "{tidy(result.title)}", which was not set on this machine or was altered afterwards.'
        where = '"Set work or a worksheet…" on the home screen, then "Add one set elsewhere…"'
        raise InputError("", f"{cause} If it was set elsewhere, add its assignment file here first: {where}.")
    person = roster.checked(Person(result.name, result.crd, result.firm))
    taking = blake2b(result.taking.encode(), digest_size=16).hexdigest()  # he may have worked on this machine
    query = "SELECT trainee, assignment, name FROM takings WHERE id = ?"
    earlier = store.database.rows(query, [taking])
    if earlier and earlier[0][1:] != (assignment.id, person.name):
        raise InputError("", f"It is a copy of a result from {earlier[0][2]}, with the name or the assignment changed.")
    fresh = [(work, *_checked(assignment, person, result, work)) for work in _new(store, taking, assignment, result)]
    member = store.trainees.get(earlier[0][0]) if earlier else members.returner(store, person)
    doubts = [] if earlier else list(_doubts(store, assignment, person, member))
    now = store.database.clock.now()
    times = [at for work, _, _ in fresh for at in (work.started, work.finished)]
    if not all(assignment.made - _DRIFT <= at <= now + _DRIFT for at in times):
        doubts.append("Its dates are impossible, so the nearest possible are recorded.")

    def possible(at: datetime) -> str:
        return stamp(min(max(at, assignment.made), now))

    with store.database.writing() as connection:
        trainee = members.complete(store, member, person) if member else members.add(store, person)
        if not earlier:
            values = (taking, assignment.id, trainee, *structs.astuple(person), possible(min(times)))
            connection.execute("INSERT INTO takings VALUES (?, ?, ?, ?, ?, ?, ?, 0, 1)", values)
        for work, task, runner in sorted(fresh, key=lambda each: each[0].finished):
            name, sitting = takings.attempt_id(taking, work.part), taking if runner.mode is Mode.EXAM else None
            heading = assignment.heading(work.part, sitting)
            attempts.insert(connection, name, trainee, task, heading, possible(min(work.started, work.finished)))
            _enter(connection, name, work, possible(work.finished))
            attempts.save_grade(connection, name, task, runner, runner.grade())
    whole = Taking(store, taking)
    outcome = Outcome.IMPORTED if not earlier else Outcome.MERGED if fresh else Outcome.DUPLICATE
    done = f"{assignment.playlist.title}: {len(whole.graded())} of {len(whole)} tasks."
    detail = " ".join((done, *["Not on the roster, so added to it."] * (not member), *doubts))
    return Receipt("", outcome, detail, (member or person).name, whole.score, bool(doubts))


def _doubts(store: Store, assignment: Assignment, person: Person, member: Trainee | None) -> Iterator[str]:
    if member is None:
        if other := members.lookalike(store, person):
            yield f'If this is "{other.name}", merge the two under Details in the gradebook.'
        return
    if not members.alike(member.name, person.name):
        yield f'The name in the file is "{person.name}".'
    query = "SELECT 1 FROM takings WHERE trainee = ? AND assignment = ? AND returned"
    if store.database.rows(query, [member.id, assignment.id]):
        yield "This trainee has returned it twice; the one begun first counts."


def _new(store: Store, taking: str, assignment: Assignment, result: Result) -> list[Work]:
    """The tasks that are not here yet. Those that are must be unchanged."""
    parts, new = [work.part for work in result.work], []
    if not parts or len(set(parts)) < len(parts) or max(parts) >= len(assignment.playlist.exercises):
        raise InputError("", "Its tasks are not those of its assignment.")
    if assignment.playlist.mode is Mode.EXAM and len(parts) < len(assignment.playlist.exercises):
        raise InputError("", "It leaves out some of its exam's questions.")
    for work in result.work:
        if not (kept := attempts.journal_of(store.database, takings.attempt_id(taking, work.part))):
            new.append(work)
        elif tuple(kept) != work.journal:
            raise InputError(f"Task {work.part + 1}", "it differs from the one already imported, which stands.")
    return new


def _checked(assignment: Assignment, person: Person, result: Result, work: Work) -> tuple[Task, Runner]:
    try:
        task = assignment.pose(person.name, work.part)
        if files.digest(task) != work.task:
            raise InputError("", f"it is not the one that the assignment sets for {person.name}")
        return task, retracing.retraced(task, assignment.playlist.mode, work.journal)
    except InputError as error:
        versions = f" It was worked in floorsim {tidy(result.version)}, and this is {__version__}."
        raise InputError(f"Task {work.part + 1}", f"{error}.{versions * (result.version != __version__)}") from error


def _enter(connection: sqlite3.Connection, attempt: str, work: Work, finished: str) -> None:
    connection.execute("UPDATE attempts SET touched = ? WHERE id = ?", (finished, attempt))
    rows = [(attempt, entry.number, msgspec.json.encode(entry).decode()) for entry in work.journal]
    connection.executemany("INSERT INTO journal VALUES (?, ?, ?)", rows)
