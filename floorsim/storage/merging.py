"""Adds another database's work to this one. Nothing here is lost, and adding the same again adds nothing."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from hashlib import blake2b
from itertools import count
from typing import NamedTuple

import msgspec

from floorsim.storage import incoming, trainees
from floorsim.storage.database import Database
from floorsim.storage.faults import DamagedError
from floorsim.storage.incoming import Incoming, Row
from floorsim.storage.sittings import State
from floorsim.storage.trainees import UNNAMED

_TAKEN_APART = ("trainees", "attempts", "journal", "evidence", "sittings")
# Where both have a row, ours stands, but for these.
_ON_CONFLICT = {
    "cards": "(trainee, rule) DO UPDATE SET (stability, difficulty, reviewed, due, missed) = (excluded.stability, "
    "excluded.difficulty, excluded.reviewed, excluded.due, excluded.missed) WHERE excluded.reviewed > reviewed",
    "assignments": "(id) DO UPDATE SET set_here = max(set_here, excluded.set_here)",
}


@dataclass
class Tally:
    trainees: int = 0
    attempts: int = 0  # new here, or gone further there
    twins: int = 0  # of those, the ones that went on differently here and there, and are now kept both ways


class _Work(NamedTuple):
    row: Row
    journal: list[Row]
    evidence: list[Row]


def merge(database: Database, source: Incoming) -> Tally:
    """In one transaction. Raises StorageError."""
    with database.writing() as connection:
        return _Merge(connection, source, database.clock.uptime()).run()


class _Merge:
    def __init__(self, connection: sqlite3.Connection, source: Incoming, uptime: float) -> None:
        self._here, self._source, self._uptime = connection, source, uptime
        self._who: dict[int, int] = {}
        self._tally = Tally()
        self._evidence: dict[str, list[Row]] = defaultdict(list)
        for row in source.every("evidence"):
            self._evidence[row["attempt"]].append(row)

    def run(self) -> Tally:
        self._match_trainees()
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
        for table in incoming.tables():
            if table not in _TAKEN_APART:
                self._take_table(table)
        return self._tally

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

    def _match_trainees(self) -> None:
        """One who shares an attempt with somebody here is that person, whatever he is now called."""
        theirs, busy = {row["id"]: row for row in self._source.every("trainees")}, set()
        for row in self._source.every("attempts"):
            busy.add(row["trainee"])
            if row["trainee"] not in self._who:
                for (ours,) in self._here.execute("SELECT trainee FROM attempts WHERE id = ?", [row["id"]]):
                    self._who[row["trainee"]] = ours
        for number in sorted(busy - theirs.keys()) if self._source.salvage else ():
            theirs[number] = msgspec.structs.asdict(trainees.Trainee(number, UNNAMED))
        for number, row in theirs.items():
            if number not in self._who:
                self._who[number] = self._namesake(row, busy=number in busy) or self._add(row)
            self._here.execute(
                "UPDATE trainees SET crd = coalesce(nullif(crd, ''), :crd), firm = coalesce(nullif(firm, ''), :firm), "
                "exam_date = coalesce(exam_date, :exam_date) WHERE id = :id",
                row | {"id": self._who[number]},
            )

    def _namesake(self, row: Row, *, busy: bool) -> int | None:
        query = (
            "SELECT id, name, crd, EXISTS (SELECT 1 FROM attempts WHERE trainee = trainees.id) FROM trainees "
            "WHERE local = ? AND (crd = '' OR ? IN ('', crd)) ORDER BY crd = ? DESC, id"
        )
        taken = set(self._who.values())
        free = [x for x in self._here.execute(query, (row["local"], row["crd"], row["crd"])) if x[0] not in taken]
        for number, name, _, worked in free:
            strangers = name == UNNAMED and worked and busy  # every machine begins with one of that name
            if name.casefold() == row["name"].casefold() and not strangers:
                return self._settled(number, row, worked=worked)
        for number, name, _, worked in free:
            if (number, name, worked, row["id"]) == (trainees.FIRST, UNNAMED, False, trainees.FIRST):
                self._here.execute("UPDATE trainees SET name = ? WHERE id = ?", (self._free_name(row), number))
                self._tally.trainees += 1
                return self._settled(number, row, worked=False)
        return None

    def _settled(self, number: int, row: Row, *, worked: bool) -> int:
        if not worked:
            self._here.execute("UPDATE trainees SET daily_cap = ? WHERE id = ?", (row["daily_cap"], number))
        return number

    def _add(self, row: Row) -> int:
        self._tally.trainees += 1
        return self._insert("trainees", row | {"id": None, "name": self._free_name(row)})

    def _free_name(self, row: Row) -> str:
        """Those who share a machine choose by name alone."""
        if not row["local"]:
            return str(row["name"])
        taken = {name.casefold() for (name,) in self._here.execute("SELECT name FROM trainees WHERE local")}
        names = (f"{row['name'][: trainees.LONGEST_NAME - 6]} ({n})" if n > 1 else row["name"] for n in count(1))
        return next(name for name in names if name.casefold() not in taken)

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
                for table, rows in (("journal", work.journal), ("evidence", work.evidence)):
                    for row in rows:
                        self._insert(table, row, "DO NOTHING")
                self._tally.attempts += 1
        if sitting:  # the other machine's uptime means nothing here, so only the wall clock counts the time between
            state = json.dumps(json.loads(sitting["state"]) | {"uptime": self._uptime})
            self._insert("sittings", sitting | {"state": state}, _replacing(sitting))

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
        for row in rows:
            if table == "settings" and row["name"] == "trainee":
                row["value"] = str(next((b for a, b in self._who.items() if str(a) == row["value"]), trainees.FIRST))
            with self._whole():
                self._insert(table, row, _ON_CONFLICT.get(table, "DO NOTHING"))

    def _insert(self, table: str, row: Row, on_conflict: str = "DO NOTHING") -> int:
        if row.get("trainee") is not None:
            if row["trainee"] not in self._who:
                raise DamagedError(self._source.path, "some of its work is nobody's")
            row = row | {"trainee": self._who[row["trainee"]]}
        names, marks = ", ".join(f'"{name}"' for name in row), ", ".join("?" * len(row))
        query = f"INSERT INTO {table} ({names}) VALUES ({marks}) ON CONFLICT {on_conflict}"
        return self._here.execute(query, list(row.values())).lastrowid or 0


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
