"""Adds another database's work to this one. Nothing here is lost, and merging the same database again adds nothing.

Throughout, "ours" and "here" mean this database, and "theirs" means the other.
"""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from enum import Enum, auto
from hashlib import blake2b
from typing import NamedTuple

import msgspec

from floorsim.records.identity import doubts, merges
from floorsim.records.identity.doubts import Doubt
from floorsim.records.ownership import lending, pieces, review_cards
from floorsim.records.ownership.pieces import PieceKind, WorkPiece
from floorsim.records.transfer import pit_journals, trainee_import, untrusted_database
from floorsim.records.transfer.trainee_import import TraineeImport
from floorsim.records.transfer.untrusted_database import Row, UntrustedDatabase
from floorsim.sim.journal.entries import Entry
from floorsim.sim.journal.overrulings import Overrule
from floorsim.storage import trainees
from floorsim.storage.database import Database
from floorsim.storage.disk.faults import DamagedError
from floorsim.study.runs.sitting_list import SittingState
from floorsim.tasks import registry

_OWNERSHIP_TABLES = ("merges", "filings", "first_owners")  # an instructor's decisions on whose work is whose
_WORK_TABLES = ("attempts", "journal", "evidence", "sittings", "pit_journal")
_MERGED_SEPARATELY = ("trainees", "cards", *_WORK_TABLES, *_OWNERSHIP_TABLES)
_TRAINEE_COLUMNS = ("trainee", "other")
# Where both databases have a row, ours is kept, except in these tables.
_ON_CONFLICT = {
    "cards": "(trainee, rule) DO UPDATE SET (stability, difficulty, reviewed, due, missed) = (excluded.stability, "
    "excluded.difficulty, excluded.reviewed, excluded.due, excluded.missed) WHERE excluded.reviewed > reviewed",
    "assignments": "(id) DO UPDATE SET set_here = max(set_here, excluded.set_here), "
    "released = max(released, excluded.released), "
    "release_code = ifnull(nullif(release_code, ''), excluded.release_code)",
    "takings": "(id) DO UPDATE SET earlier_goes = excluded.earlier_goes "
    "WHERE json_array_length(excluded.earlier_goes) > json_array_length(earlier_goes)",
    "homework": "(assignment, trainee) DO UPDATE SET collected = max(collected, excluded.collected)",
    "doubts": "(trainee, other) DO UPDATE SET apart = max(apart, excluded.apart)",
    "merges": "(id) DO UPDATE SET undone = max(undone, excluded.undone)",
    "statements": "(id) DO UPDATE SET voided = max(voided, excluded.voided)",
    "filings": "(kind, piece) DO UPDATE SET trainee = excluded.trainee, moved = excluded.moved "
    "WHERE excluded.moved > moved",
}


@dataclass
class MergeTally:
    trainees: int = 0
    attempts: int = 0  # those that are new here, or had gone further there
    conflicts: int = 0  # those attempts that went on differently here and there, and are now kept both ways
    doubts: tuple[Doubt, ...] = ()  # those that the merge raised
    matched: tuple[str, ...] = ()  # the class members into whom a trainee's profile was merged


class _Ahead(Enum):
    """Which copy of an attempt holds all of the other copy and more."""

    OURS = auto()
    THEIRS = auto()
    EQUAL = auto()
    DIVERGED = auto()


class _AttemptRows(NamedTuple):
    row: Row
    journal: list[Row]
    evidence: list[Row]


def merge(database: Database, source: UntrustedDatabase, *, from_trainee: bool = False) -> MergeTally:
    """Merges `source` into the database in one transaction. Raises StorageError.

    `from_trainee` means that a trainee's export is being brought to an instructor's folder. The source must then have
    been through `own_study.keep_only_own_study` and `homework.remove`.
    """
    with database.writing() as connection:
        return _Merge(database, connection, source, from_trainee).run()


class _Merge:
    def __init__(
        self, database: Database, connection: sqlite3.Connection, source: UntrustedDatabase, from_trainee: bool
    ) -> None:
        self._database = database
        self._connection = connection
        self._source = source
        self._from_trainee = from_trainee
        self._uptime = database.clock.uptime()
        self._our_ids: dict[int, int] = {}  # by their trainee ids
        self._imported_attempts: set[str] = set()
        self._tally = MergeTally()
        self._evidence: dict[str, list[Row]] = defaultdict(list)
        for row in source.all_rows("evidence"):
            self._evidence[row["attempt"]].append(row)

    def run(self) -> MergeTally:
        waiting = {(each.trainee.id, each.other.id) for each in doubts.waiting(self._database)}
        with lending.suspended(self._database):
            matcher = TraineeImport(self._database, self._source, from_trainee=self._from_trainee)
            matcher.identify()
            self._our_ids = matcher.our_ids
            self._tally.trainees = matcher.added
            if not self._from_trainee:
                for table in _OWNERSHIP_TABLES:
                    self._merge_table(table)
            merges.regroup(self._database)
        self._merge_attempts()
        for table in untrusted_database.tables():
            if table not in _MERGED_SEPARATELY and not self._from_trainee:
                self._merge_table(table)
        if not self._from_trainee:
            self._merge_pit_journals()
        merges.regroup(self._database, with_cards=False)
        self._merge_cards()
        self._relist_those_with_work()
        if self._from_trainee:
            self._tally.matched = tuple(matcher.match_with_class())
        now_waiting = doubts.waiting(self._database)
        self._tally.doubts = tuple(each for each in now_waiting if (each.trainee.id, each.other.id) not in waiting)
        return self._tally

    def _merge_attempts(self) -> None:
        exams: dict[str, dict[str, _AttemptRows]] = defaultdict(dict)
        sittings = {row["id"]: row for row in self._source.all_rows("sittings")}
        for row in self._source.all_rows("attempts"):
            with self._savepoint():
                if row["sitting"] in sittings:
                    exams[row["sitting"]][row["id"]] = self._attempt_rows(row)
                else:
                    self._merge_together([self._attempt_rows(row)], None)
        for name, attempts in exams.items():
            with self._savepoint():
                if len(attempts) < msgspec.json.decode(sittings[name]["state"], type=SittingState).plan.questions:
                    raise DamagedError(self._source.path, "an exam lacks some of its questions")
                self._merge_together(list(attempts.values()), sittings[name])

    def _merge_pit_journals(self) -> None:
        for pit in self._source.all_rows("pits"):
            with self._savepoint():
                pit_journals.merge(self._connection, self._source, pit)

    def _merge_cards(self) -> None:
        """Takes their review cards. A card that rests on work which is someone else's here is rebuilt instead."""
        misfiled: set[tuple[int, str]] = set()  # their trainee and a rule
        stale: set[tuple[int | None, str]] = set()  # our trainee and a rule
        rows = [row for listed in self._evidence.values() for row in listed]
        owners = {name: pieces.owner(self._database, WorkPiece(PieceKind.ATTEMPT, name)) for name in self._evidence}
        for row in rows:
            if owners[row["attempt"]] not in (None, self._our_ids.get(row["trainee"])):
                misfiled.add((row["trainee"], row["rule"]))
        for row in rows:
            if (row["trainee"], row["rule"]) in misfiled and row["attempt"] in self._imported_attempts:
                stale.add((owners[row["attempt"]], row["rule"]))
        for row in self._source.all_rows("cards"):
            if (row["trainee"], row["rule"]) not in misfiled:
                with self._savepoint():
                    self._insert("cards", row, _ON_CONFLICT["cards"])
        for trainee, rule in stale:
            if trainee is not None:
                review_cards.rebuild(self._connection, trainee, rule)

    def _relist_those_with_work(self) -> None:
        """Restores each removed trainee who now has work, since only a trainee with none can be removed."""
        for (trainee,) in self._database.rows("SELECT id FROM trainees WHERE removed"):
            if pieces.has_any(self._database, trainee):
                self._connection.execute("UPDATE trainees SET removed = 0 WHERE id = ?", [trainee])

    @contextmanager
    def _savepoint(self) -> Iterator[None]:
        """Saves all of a block's changes or none. A salvage skips a block that fails; any other merge stops."""
        self._connection.execute("SAVEPOINT whole")
        try:
            yield
        except (DamagedError, sqlite3.IntegrityError) as error:
            if not self._source.salvage:
                cause = error.cause if isinstance(error, DamagedError) else "its records do not fit together"
                raise DamagedError(self._source.path, cause) from error
            self._connection.execute("ROLLBACK TO whole")
        self._connection.execute("RELEASE whole")

    def _attempt_rows(self, row: Row) -> _AttemptRows:
        journal = self._source.rows("journal", "attempt = ? ORDER BY number", row["id"])
        if [entry["number"] for entry in journal] != list(range(1, len(journal) + 1)):
            raise DamagedError(self._source.path, "an attempt lacks some of its steps")
        if self._from_trainee and any(_is_overruling(entry["entry"]) for entry in journal):
            raise DamagedError(self._source.path, "a trainee's own study holds an overruling, which only a host writes")
        return _AttemptRows(row, journal, self._evidence.get(row["id"], []))

    def _merge_together(self, attempts: list[_AttemptRows], sitting: Row | None) -> None:
        """Merges one attempt, or an exam with all its questions. Work that has diverged is kept both ways."""
        ahead = {self._compare(attempt) for attempt in attempts} - {_Ahead.EQUAL}
        if ahead <= {_Ahead.OURS}:
            return
        if ahead != {_Ahead.THEIRS}:
            salt = repr(sorted((attempt.row["id"], [row["entry"] for row in attempt.journal]) for attempt in attempts))
            attempts = [_diverged_copy(attempt, salt) for attempt in attempts]
            if self._our_progress(attempts[0].row["id"]) is not None:  # an earlier merge added the copy
                return
            if sitting:
                sitting = sitting | {"id": attempts[0].row["sitting"]}
            self._tally.conflicts += len(attempts)
        for attempt in attempts:
            if self._compare(attempt) is _Ahead.THEIRS:
                replaces_extract = self._holds_extract(attempt.row["id"])
                self._insert("attempts", attempt.row, _overwrite_clause(attempt.row))
                for row in attempt.journal:
                    self._insert("journal", row)
                self._merge_evidence(attempt, replaces_extract=replaces_extract)
                self._imported_attempts.add(attempt.row["id"])
                self._tally.attempts += 1
        if sitting:  # the other machine's uptime means nothing here, so only the wall clock counts the time between
            state = json.loads(sitting["state"]) | {"uptime": self._uptime}
            if not (self._source.salvage or state.get("handed_in")):
                state["imported"] = True
            self._insert("sittings", sitting | {"state": json.dumps(state)}, _overwrite_clause(sitting))

    def _merge_evidence(self, attempt: _AttemptRows, *, replaces_extract: bool) -> None:
        """Takes an attempt's evidence. If it was overruled there, that replaces what our copy's grade had given."""
        name = attempt.row["id"]
        owner = pieces.owner(self._database, WorkPiece(PieceKind.ATTEMPT, name))
        with ExitStack() as stack:
            if replaces_extract or (attempt.journal and _is_overruling(attempt.journal[-1]["entry"])):
                stack.enter_context(review_cards.rebuilt_after(self._connection, name))
                self._connection.execute("DELETE FROM evidence WHERE attempt = ?", [name])
            for row in attempt.evidence:
                self._insert_as_is("evidence", row | {"trainee": owner}, "DO NOTHING")

    def _our_progress(self, attempt_id: str) -> list[str] | None:
        """Returns how far our copy has come, or None if we have no copy."""
        found = self._connection.execute("SELECT grade IS NOT NULL FROM attempts WHERE id = ?", [attempt_id]).fetchall()
        if not found:
            return None
        query = "SELECT entry FROM journal WHERE attempt = ? ORDER BY number"
        entries = [entry for (entry,) in self._connection.execute(query, [attempt_id])]
        return _progress(entries, graded=found[0][0])

    def _holds_extract(self, attempt_id: str) -> bool:
        found = self._connection.execute("SELECT kind FROM attempts WHERE id = ?", [attempt_id]).fetchall()
        return any(kind in registry.extract_kinds() for (kind,) in found)

    def _compare(self, attempt: _AttemptRows) -> _Ahead:
        ours = self._our_progress(attempt.row["id"])
        if ours is None:
            return _Ahead.THEIRS
        if attempt.row["kind"] in registry.extract_kinds():  # a laptop's extract has the id of the host's whole attempt
            return _Ahead.OURS
        if self._holds_extract(attempt.row["id"]):
            return _Ahead.THEIRS
        theirs = _progress([row["entry"] for row in attempt.journal], graded=attempt.row["grade"] is not None)
        if ours == theirs:
            return _Ahead.EQUAL
        if ours[: len(theirs)] == theirs:
            return _Ahead.OURS
        return _Ahead.THEIRS if theirs[: len(ours)] == ours else _Ahead.DIVERGED

    def _merge_table(self, table: str) -> None:
        rows = list(self._source.all_rows(table))
        if table == "classes":  # the last class is the one that resumes, so theirs go before ours
            (least,) = self._connection.execute("SELECT coalesce(min(rowid), 0) FROM classes").fetchone()
            rows = [row | {"rowid": least - len(rows) + n} for n, row in enumerate(rows)]
        if table == "merges":
            rows = [trainee_import.without_loans(row) for row in rows]
        for row in rows:
            if table == "settings" and row["name"] == "trainee":
                our_ids = {str(theirs): ours for theirs, ours in self._our_ids.items()}
                row["value"] = str(our_ids.get(row["value"], trainees.FIRST))
            if table == "settings" and str(row["name"]).startswith(plan := trainees.PLAN_SETTING):
                our_names = {f"{plan}{theirs}": f"{plan}{ours}" for theirs, ours in self._our_ids.items()}
                if row["name"] not in our_names:
                    continue
                row["name"] = our_names[row["name"]]
            with self._savepoint():
                self._insert(table, row, _ON_CONFLICT.get(table, "DO NOTHING"))

    def _insert(self, table: str, row: Row, on_conflict: str = "DO NOTHING") -> None:
        """Inserts one of their rows, with our ids in place of their trainees' ids."""
        for column in _TRAINEE_COLUMNS:
            if row.get(column) is not None:
                if row[column] not in self._our_ids:
                    raise DamagedError(self._source.path, "some of its work is nobody's")
                row = row | {column: self._our_ids[row[column]]}
        self._insert_as_is(table, row, on_conflict)

    def _insert_as_is(self, table: str, row: Row, on_conflict: str) -> None:
        names = ", ".join(f'"{name}"' for name in row)
        marks = ", ".join("?" * len(row))
        query = f"INSERT INTO {table} ({names}) VALUES ({marks}) ON CONFLICT {on_conflict}"
        self._connection.execute(query, list(row.values()))


def _progress(entries: list[str], *, graded: bool) -> list[str]:
    """Returns a journal's entries with "graded" where it was graded, which only overrulings can follow."""
    if not graded:
        return entries
    end = len(entries)
    while end and _is_overruling(entries[end - 1]):
        end -= 1
    return [*entries[:end], "graded", *entries[end:]]


def _is_overruling(entry: str) -> bool:
    try:
        return "overrule" in entry and isinstance(msgspec.json.decode(entry, type=Entry).step, Overrule)
    except msgspec.DecodeError:
        return False


def _overwrite_clause(row: Row) -> str:
    """Returns the ON CONFLICT clause by which a row replaces ours, in all but its id and its owner."""
    return "(id) DO UPDATE SET " + ", ".join(f'"{name}" = excluded."{name}"' for name in row.keys() - {"id", "trainee"})


def _diverged_copy(attempt: _AttemptRows, salt: str) -> _AttemptRows:
    """Copies an attempt under new ids, which are the same at every merge.

    The copy is a retry of our attempt, so it never counts as a first attempt, and a breach in both is listed once.
    """

    def salted(old_id: str) -> str:
        return blake2b(f"{old_id}{salt}".encode(), digest_size=16).hexdigest()

    row = attempt.row | {column: salted(attempt.row[column]) for column in ("id", "sitting") if attempt.row[column]}
    row |= {"retry_of": attempt.row["id"], "carried": None}
    if row["first"]:
        row["first"] = 0
    return _AttemptRows(
        row,
        [entry | {"attempt": row["id"]} for entry in attempt.journal],
        [each | {"attempt": row["id"], "first": 0} for each in attempt.evidence],
    )
