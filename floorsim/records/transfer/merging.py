"""Adds another database's work to this one. Nothing here is lost, and adding the same again adds nothing."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from hashlib import blake2b
from typing import NamedTuple

import msgspec

from floorsim.records.identity import doubts, merges
from floorsim.records.identity.doubts import Doubt
from floorsim.records.ownership import lending, pieces, review_cards
from floorsim.records.ownership.pieces import PieceKind, WorkPiece
from floorsim.records.transfer import incoming, trainee_import
from floorsim.records.transfer.incoming import Incoming, Row
from floorsim.records.transfer.trainee_import import Arrivals
from floorsim.storage import trainees
from floorsim.storage.database import Database
from floorsim.storage.disk.faults import DamagedError
from floorsim.study.runs.sitting_list import State

_DECISIONS = ("merges", "filings", "first_owners")  # about whose work is whose
_TAKEN_APART = ("trainees", "attempts", "journal", "evidence", "sittings", "cards", *_DECISIONS)
_OF_A_VISIT = ("assignments", "takings")  # all that is taken from a trainee, besides the work and its reviews
_TRAINEE_COLUMNS = ("trainee", "other")
# Where both have a row, ours stands, but for these.
_ON_CONFLICT = {
    "cards": "(trainee, rule) DO UPDATE SET (stability, difficulty, reviewed, due, missed) = (excluded.stability, "
    "excluded.difficulty, excluded.reviewed, excluded.due, excluded.missed) WHERE excluded.reviewed > reviewed",
    "assignments": "(id) DO UPDATE SET set_here = max(set_here, excluded.set_here), "
    "released = max(released, excluded.released), "
    "release_code = ifnull(nullif(release_code, ''), excluded.release_code)",
    "takings": "(id) DO UPDATE SET earlier_goes = excluded.earlier_goes "
    "WHERE json_array_length(excluded.earlier_goes) > json_array_length(earlier_goes)",
    "doubts": "(trainee, other) DO UPDATE SET apart = max(apart, excluded.apart)",
    "merges": "(id) DO UPDATE SET undone = max(undone, excluded.undone)",
    "statements": "(id) DO UPDATE SET voided = max(voided, excluded.voided)",
    "filings": "(kind, piece) DO UPDATE SET trainee = excluded.trainee, moved = excluded.moved "
    "WHERE excluded.moved > moved",
}


@dataclass
class MergeTally:
    trainees: int = 0
    attempts: int = 0  # new here, or gone further there
    twins: int = 0  # of those, the ones that went on differently here and there, and are now kept both ways
    doubts: tuple[Doubt, ...] = ()  # that were not waiting before


class _Work(NamedTuple):
    row: Row
    journal: list[Row]
    evidence: list[Row]


def merge(database: Database, source: Incoming, *, is_visit: bool = False) -> MergeTally:
    """In one transaction. Raises StorageError.

    A visit is a trainee's laptop brought to an instructor's folder. Its source has been through `own_study.cut_down`.
    """
    with database.writing() as connection:
        return _Merge(database, connection, source, is_visit).run()


class _Merge:
    def __init__(self, database: Database, connection: sqlite3.Connection, source: Incoming, is_visit: bool) -> None:
        self._database, self._here, self._source = database, connection, source
        self._is_visit = is_visit
        self._uptime = database.clock.uptime()
        self._who: dict[int, int] = {}
        self._taken: set[str] = set()  # attempts
        self._tally = MergeTally()
        self._evidence: dict[str, list[Row]] = defaultdict(list)
        for row in source.every("evidence"):
            self._evidence[row["attempt"]].append(row)

    def run(self) -> MergeTally:
        waiting = {(each.trainee.id, each.other.id) for each in doubts.waiting(self._database)}
        with lending.suspended(self._database):
            arrivals = Arrivals(self._database, self._source, is_visit=self._is_visit)
            arrivals.identify()
            self._who, self._tally.trainees = arrivals.ours, arrivals.added
            if not self._is_visit:
                for table in _DECISIONS:
                    self._take_table(table)
            merges.regroup(self._database)
        self._take_work()
        for table in _OF_A_VISIT if self._is_visit else incoming.tables():
            if table not in _TAKEN_APART:
                self._take_table(table)
        merges.regroup(self._database, with_cards=False)
        self._take_cards()
        self._relist_those_with_work()
        now_waiting = doubts.waiting(self._database)
        self._tally.doubts = tuple(each for each in now_waiting if (each.trainee.id, each.other.id) not in waiting)
        return self._tally

    def _take_work(self) -> None:
        exams: dict[str, dict[str, _Work]] = defaultdict(dict)
        sittings = {row["id"]: row for row in self._source.every("sittings")}
        for row in self._source.every("attempts"):
            with self._whole():
                if row["sitting"] in sittings:
                    exams[row["sitting"]][row["id"]] = self._work(row)
                else:
                    self._take([self._work(row)], None)
        for name, works in exams.items():
            with self._whole():
                if len(works) < msgspec.json.decode(sittings[name]["state"], type=State).plan.questions:
                    raise DamagedError(self._source.path, "an exam lacks some of its questions")
                self._take(list(works.values()), sittings[name])

    def _take_cards(self) -> None:
        """A card of theirs that rests on work which is someone else's here is not taken, but worked out afresh."""
        astray, stale = set[tuple[int, str]](), set[tuple[int | None, str]]()
        rows = [row for listed in self._evidence.values() for row in listed]
        owners = {name: pieces.owner(self._database, WorkPiece(PieceKind.ATTEMPT, name)) for name in self._evidence}
        for row in rows:
            if owners[row["attempt"]] not in (None, self._who.get(row["trainee"])):
                astray.add((row["trainee"], row["rule"]))
        for row in rows:
            if (row["trainee"], row["rule"]) in astray and row["attempt"] in self._taken:
                stale.add((owners[row["attempt"]], row["rule"]))
        for row in self._source.every("cards"):
            if (row["trainee"], row["rule"]) not in astray:
                with self._whole():
                    self._insert("cards", row, _ON_CONFLICT["cards"])
        for trainee, rule in stale:
            if trainee is not None:
                review_cards.rebuild(self._here, trainee, rule)

    def _relist_those_with_work(self) -> None:
        """Only one who has no work can be removed."""
        for (trainee,) in self._database.rows("SELECT id FROM trainees WHERE removed"):
            if pieces.has_any(self._database, trainee):
                self._here.execute("UPDATE trainees SET removed = 0 WHERE id = ?", [trainee])

    @contextmanager
    def _whole(self) -> Iterator[None]:
        """All of one thing or none of it. Only a salvage goes on without it."""
        self._here.execute("SAVEPOINT whole")
        try:
            yield
        except (DamagedError, sqlite3.IntegrityError) as error:
            if not self._source.salvage:
                cause = error.cause if isinstance(error, DamagedError) else "its records do not fit together"
                raise DamagedError(self._source.path, cause) from error
            self._here.execute("ROLLBACK TO whole")
        self._here.execute("RELEASE whole")

    def _work(self, row: Row) -> _Work:
        journal = self._source.rows("journal", "attempt = ? ORDER BY number", row["id"])
        if [entry["number"] for entry in journal] != list(range(1, len(journal) + 1)):
            raise DamagedError(self._source.path, "an attempt lacks some of its steps")
        return _Work(row, journal, self._evidence.get(row["id"], []))

    def _take(self, works: list[_Work], sitting: Row | None) -> None:
        """An attempt, or an exam with all its questions."""
        leads = {self._lead(work) for work in works} - {"level"}
        if leads <= {"ours"}:
            return
        if leads != {"theirs"}:
            salt = repr(sorted((work.row["id"], [row["entry"] for row in work.journal]) for work in works))
            works = [_twin(work, salt) for work in works]
            if self._ours(works[0]):
                return
            sitting = sitting and sitting | {"id": works[0].row["sitting"]}
            self._tally.twins += len(works)
        for work in works:
            if self._lead(work) == "theirs":
                self._insert("attempts", work.row, _replacing(work.row))
                for row in work.journal:
                    self._insert("journal", row)
                owner = pieces.owner(self._database, WorkPiece(PieceKind.ATTEMPT, work.row["id"]))
                for row in work.evidence:
                    self._store("evidence", row | {"trainee": owner}, "DO NOTHING")
                self._taken.add(work.row["id"])
                self._tally.attempts += 1
        if sitting:  # the other machine's uptime means nothing here, so only the wall clock counts the time between
            state = json.loads(sitting["state"]) | {"uptime": self._uptime}
            if not (self._source.salvage or state.get("handed_in")):
                state["imported"] = True
            self._insert("sittings", sitting | {"state": json.dumps(state)}, _replacing(sitting))

    def _ours(self, work: _Work) -> list[tuple[int]]:
        return self._here.execute("SELECT grade IS NOT NULL FROM attempts WHERE id = ?", [work.row["id"]]).fetchall()

    def _lead(self, work: _Work) -> str:
        """Whose copy holds all of the other's and more: "ours", "theirs", "level" or "neither"."""
        if not (found := self._ours(work)):
            return "theirs"
        query = "SELECT entry FROM journal WHERE attempt = ? ORDER BY number"
        ours = [entry for (entry,) in self._here.execute(query, [work.row["id"]])] + ["graded"] * found[0][0]
        theirs = [row["entry"] for row in work.journal] + ["graded"] * (work.row["grade"] is not None)
        if ours == theirs:
            return "level"
        return "ours" if ours[: len(theirs)] == theirs else "theirs" if theirs[: len(ours)] == ours else "neither"

    def _take_table(self, table: str) -> None:
        rows = list(self._source.every(table))
        if table == "classes":  # the last one is taken up again, and that must stay ours
            (least,) = self._here.execute("SELECT coalesce(min(rowid), 0) FROM classes").fetchone()
            rows = [row | {"rowid": least - len(rows) + n} for n, row in enumerate(rows)]
        if table == "merges":
            rows = [trainee_import.without_loans(row) for row in rows]
        on_conflict = _ON_CONFLICT.get(table, "DO NOTHING")
        if table == "assignments" and self._is_visit:  # only the instructor releases the keys
            on_conflict = "DO NOTHING"
        for row in rows:
            if table == "settings" and row["name"] == "trainee":
                row["value"] = str(next((b for a, b in self._who.items() if str(a) == row["value"]), trainees.FIRST))
            with self._whole():
                self._insert(table, row, on_conflict)

    def _insert(self, table: str, row: Row, on_conflict: str = "DO NOTHING") -> None:
        """With our numbers for their trainees."""
        for column in _TRAINEE_COLUMNS:
            if row.get(column) is not None:
                if row[column] not in self._who:
                    raise DamagedError(self._source.path, "some of its work is nobody's")
                row = row | {column: self._who[row[column]]}
        self._store(table, row, on_conflict)

    def _store(self, table: str, row: Row, on_conflict: str) -> None:
        names, marks = ", ".join(f'"{name}"' for name in row), ", ".join("?" * len(row))
        query = f"INSERT INTO {table} ({names}) VALUES ({marks}) ON CONFLICT {on_conflict}"
        self._here.execute(query, list(row.values()))


def _replacing(row: Row) -> str:
    return "(id) DO UPDATE SET " + ", ".join(f'"{name}" = excluded."{name}"' for name in row.keys() - {"id", "trainee"})


def _twin(work: _Work, salt: str) -> _Work:
    """Under ids that the same work would get again. It is no first attempt, for ours was that."""

    def renamed(name: str | None) -> str | None:
        return name and blake2b(f"{name}{salt}".encode(), digest_size=16).hexdigest()

    row, name = work.row, renamed(work.row["id"])
    return _Work(
        row | {"id": name, "sitting": renamed(row["sitting"]), "first": row["first"] and 0},
        [entry | {"attempt": name} for entry in work.journal],
        [each | {"attempt": name, "first": 0} for each in work.evidence],
    )
