"""Rotating copies of the database. A copy becomes a backup only once it is found sound."""

import filecmp
import os
import re
import shutil
import sqlite3
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from floorsim.storage import faults, locks
from floorsim.storage.clock import Clock
from floorsim.storage.faults import DamagedError, StorageError

INTERVAL = timedelta(hours=1)
LATEST, DAYS, OCCASIONS = 3, 5, 3  # kept: the latest, the last of each day, and those before upgrades and imports
_TIME = "%Y-%m-%d-%H%M%SZ"


class Reason(StrEnum):
    ROUTINE = "routine"
    UPGRADE = "before-upgrade"
    IMPORT = "before-import"


_NAME = re.compile(rf"(\d+)-([\d-]+Z)-({'|'.join(Reason)})\.db")


class Backup(NamedTuple):
    number: int  # it gives the order, because the clock may have been set back
    taken: datetime
    reason: Reason
    path: Path

    def __str__(self) -> str:
        why = "" if self.reason is Reason.ROUTINE else f", {self.reason.replace('-', ' an ')}"
        return f"{self.taken.astimezone():%d %b %Y, %H:%M}{why}"


def listed(folder: Path) -> list[Backup]:
    """A data folder's backups, the latest first."""
    found = []
    for path in (folder / "backups").glob("*.db"):
        if name := _NAME.fullmatch(path.name):
            with suppress(ValueError):
                taken = datetime.strptime(name[2], _TIME).replace(tzinfo=UTC)
                found.append(Backup(int(name[1]), taken, Reason(name[3]), path))
    return sorted(found, reverse=True)


def keep_up(database: Path, clock: Clock) -> None:
    """Take a routine backup, unless there is a recent one. Raises StorageError."""
    latest = listed(database.parent)[:1]
    if database.exists() and not (latest and timedelta(0) <= clock.now() - latest[0].taken < INTERVAL):
        take(database, clock)


def take(database: Path, clock: Clock, reason: Reason = Reason.ROUTINE) -> Backup:
    """The latest backup stands if nothing has changed since. Raises StorageError, and then all are as they were."""
    home, folder = database.parent, database.parent / "backups"
    draft, busy = folder / "draft.part", "Another floorsim is making a backup. Try again in a moment."
    with (
        closing(locks.for_use(home)),
        closing(locks.Lock(home / "backups.lock", busy, patience=30)),
        faults.explained("save a backup to", folder),
    ):
        folder.mkdir(exist_ok=True)
        try:
            copy(database, draft)
            earlier = listed(home)
            if earlier and reason in (Reason.ROUTINE, earlier[0].reason) and _same(draft, earlier[0].path):
                return earlier[0]
            number = earlier[0].number + 1 if earlier else 1
            draft.replace(folder / f"{number:04}-{clock.now().astimezone(UTC):{_TIME}}-{reason}.db")
        finally:
            draft.unlink(missing_ok=True)
        everything = listed(home)
        for old in set(everything) - _kept(everything):
            with suppress(OSError):  # it will go next time
                old.path.unlink()
        return everything[0]


def copy(database: Path, target: Path) -> None:
    """One moment of a database that may be in use, as a single sound file on disk. Raises StorageError."""
    with faults.explained("save to", target.parent):
        target.unlink(missing_ok=True)
        if not (size := database.stat().st_size if database.exists() else 0):
            raise DamagedError(database, "it is missing or empty")
        if shutil.disk_usage(target.parent).free < 2 * size:  # a copy must not take the last of the room for work
            raise StorageError(f"Cannot save to {target.parent}: {faults.FULL}.")
    try:
        with faults.explained("save to", target), closing(sqlite3.connect(target)) as copied:
            copied.execute("PRAGMA journal_mode = OFF")
            with closing(reading(database)) as source:
                source.backup(copied)
            copied.execute("PRAGMA journal_mode = DELETE")  # it came with the original's WAL mode
            check(copied, database)
    except DamagedError as error:
        raise DamagedError(database, error.cause) from error
    with faults.explained("save to", target), target.open("r+b") as file:
        os.fsync(file.fileno())


def reading(database: Path) -> sqlite3.Connection:
    """A connection that cannot change the file, even by a checkpoint."""
    place = re.sub(r"^file://(?!/)", "file:////", database.absolute().as_uri())  # SQLite's form for a Windows share
    return sqlite3.connect(f"{place}?mode=ro", uri=True, isolation_level=None)


def check(connection: sqlite3.Connection, path: Path) -> None:
    """Read every page. Raises DamagedError."""
    with faults.explained("read", path):
        if (found := connection.execute("PRAGMA integrity_check(1)").fetchone()[0]) != "ok":
            raise DamagedError(path, found.splitlines()[-1])
        if connection.execute("PRAGMA user_version").fetchone()[0] < 1:
            raise DamagedError(path, "it is not a floorsim database")


def _same(one: Path, other: Path) -> bool:
    filecmp.clear_cache()
    return filecmp.cmp(one, other, shallow=False)


def _kept(everything: list[Backup]) -> set[Backup]:
    routine = [each for each in everything if each.reason is Reason.ROUTINE]
    daily: dict[object, Backup] = {}
    for each in routine:
        daily.setdefault(each.taken.astimezone().date(), each)
    kept = {*routine[:LATEST], *list(daily.values())[:DAYS]}
    for reason in (Reason.UPGRADE, Reason.IMPORT):
        kept.update([each for each in everything if each.reason is reason][:OCCASIONS])
    return kept
