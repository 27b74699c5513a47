"""Reads a database that is not to be trusted: one from another machine, or a damaged one."""

import json
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import date, datetime
from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from floorsim.records.exports import xapi_ledger
from floorsim.records.ownership import lending
from floorsim.records.ownership.pieces import PieceKind
from floorsim.sim.journal.modes import Mode
from floorsim.storage import database
from floorsim.storage.audit import AuditAction
from floorsim.storage.disk import faults
from floorsim.storage.disk.faults import DamagedError
from floorsim.study.heading import Purpose
from floorsim.study.runs.sitting_list import SittingState

Row = dict[str, Any]
_TYPES = {"TEXT": str, "INTEGER": int, "REAL": float, "BLOB": bytes}
_MOST_MISSES = 2_000  # unreadable rows in succession, after which a damaged table is taken to have ended


def _check_timestamp(text: str) -> None:
    if datetime.fromisoformat(text).tzinfo is None:
        raise ValueError(text)


# A value that the screens could not show must not get in. Keys are columns, with or without their table.
_VALIDATORS: dict[str, Callable[[Any], object]] = {
    **dict.fromkeys(("started", "touched", "at", "reviewed", "due", "made", "raised"), _check_timestamp),
    **dict.fromkeys(("entry", "grade", "state", "assignments.content", "ungraded.journal"), json.loads),
    "sittings.state": lambda text: msgspec.json.decode(text, type=SittingState),
    "exam_date": date.fromisoformat,
    "audit.action": AuditAction,
    "statements.statement": xapi_ledger.check,
    "earlier_goes": lambda text: msgspec.json.decode(text, type=list[str]),
    "merges.lent": lending.read,
    **dict.fromkeys(("filings.kind", "first_owners.kind"), PieceKind),
    "mode": Mode,
    "purpose": Purpose,
    "stability": lambda days: 1 / days,
}


class UntrustedDatabase:
    """Reads rows and checks every value. Its methods raise DamagedError.

    With `salvage`, the unreadable rows of a table are skipped instead. Opening the database upgrades it, so the
    connection must be to a copy.
    """

    def __init__(self, connection: sqlite3.Connection, path: Path, *, salvage: bool = False) -> None:
        self.path = path
        self.salvage = salvage
        self.connection = connection
        with faults.explained("read", path):
            for setting in ("trusted_schema = OFF", "cell_size_check = ON", f"writable_schema = {salvage}"):
                connection.execute(f"PRAGMA {setting}")  # the last lets a file that was cut short be read
            version = database.version_of(connection, path)
            if version < 1 or _schema(connection) != _schema_of_version(version):
                raise DamagedError(path, "its tables are not floorsim's")
            database.migrate(connection, version)

    def rows(self, table: str, condition: str = "TRUE", *values: object) -> list[Row]:
        with faults.explained("read", self.path):
            found = self.connection.execute(f"SELECT * FROM {table} WHERE {condition}", values).fetchall()
        return [self._checked_row(table, each) for each in found]

    def all_rows(self, table: str) -> Iterator[Row]:
        """Yields a table's rows in the order in which they were stored."""
        try:
            with faults.explained("read", self.path):
                for found in self.connection.execute(f"SELECT * FROM {table} NOT INDEXED"):
                    yield self._checked_row(table, found)
        except DamagedError:
            if not self.salvage:
                raise
            yield from self._one_by_one(table)

    def _one_by_one(self, table: str) -> Iterator[Row]:
        """Fetches rows by number, to reach those beyond a bad page. The rows before that page are yielded again."""
        (definition,) = self.connection.execute("SELECT sql FROM sqlite_master WHERE name = ?", [table]).fetchone()
        if "WITHOUT ROWID" in definition:
            return
        number = misses = 0
        while misses < _MOST_MISSES:
            number += 1
            try:
                found = self.rows(table, "rowid = ?", number)
            except DamagedError:
                found = []
            misses = 0 if found else misses + 1
            yield from found

    def _checked_row(self, table: str, values: tuple[Any, ...]) -> Row:
        row = {}
        for (name, kind, required), value in zip(tables()[table], values, strict=True):
            row[name] = value
            if value is None and not required:
                continue
            try:
                if not isinstance(value, _TYPES[kind]):
                    raise ValueError(value)
                if validate := _VALIDATORS.get(f"{table}.{name}") or _VALIDATORS.get(name):
                    validate(value)
            except (ValueError, ArithmeticError, RecursionError, msgspec.DecodeError) as error:
                raise DamagedError(self.path, f'a "{name}" in "{table}" cannot be read') from error
        return row


@cache
def tables() -> dict[str, list[tuple[str, str, bool]]]:
    """Returns the current tables in order of creation, with each column's name, type and whether it is required."""
    with closing(sqlite3.connect(":memory:")) as model:
        database.migrate(model, 0)
        names = model.execute("SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY rowid").fetchall()
        query = 'SELECT name, type, "notnull" OR pk FROM pragma_table_info(?)'
        return {name: model.execute(query, [name]).fetchall() for (name,) in names}


def _schema(connection: sqlite3.Connection) -> set[tuple[str, str]]:
    """Returns every table, index, view and trigger. They must match floorsim's, so that no foreign SQL is run."""
    query = "SELECT name, sql FROM sqlite_master WHERE sql IS NOT NULL AND name NOT IN ('sqlite_stat1', 'sqlite_stat4')"
    return {(name, "".join(str(sql).split())) for name, sql in connection.execute(query)}


@cache
def _schema_of_version(version: int) -> set[tuple[str, str]]:
    with closing(sqlite3.connect(":memory:")) as model:
        database.migrate(model, 0, version)
        return _schema(model)
