"""Rotating copies of the database and the library. A copy becomes a backup only once it is found sound."""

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

from floorsim.files.errors import InputError
from floorsim.storage.backup import library_copy
from floorsim.storage.backup.library_copy import Files
from floorsim.storage.content.library import Library
from floorsim.storage.disk import connections, faults, locks, saving
from floorsim.storage.disk.clock import Clock
from floorsim.storage.disk.faults import DamagedError, StorageError

INTERVAL = timedelta(hours=1)
LATEST, DAYS, OCCASIONS = 3, 5, 3  # kept: the latest, the last of each day, and those before upgrades and imports
_TIME = "%Y-%m-%d-%H%M%SZ"
_LIBRARY = ".library.zip"


class BackupReason(StrEnum):
    ROUTINE = "routine"
    UPGRADE = "before-upgrade"
    IMPORT = "before-import"


_NAME = re.compile(rf"(\d+)-([\d-]+Z)-({'|'.join(BackupReason)})\.db")


class Backup(NamedTuple):
    number: int  # it gives the order, because the clock may have been set back
    taken: datetime
    reason: BackupReason
    path: Path

    @property
    def library_path(self) -> Path:
        """The copy of the library. The first release's backups have none."""
        return self.path.with_suffix(_LIBRARY)

    def __str__(self) -> str:
        why = "" if self.reason is BackupReason.ROUTINE else f", {self.reason.replace('-', ' an ')}"
        return f"{self.taken.astimezone():%d %b %Y, %H:%M}{why}"


def listed(folder: Path) -> list[Backup]:
    """A data folder's backups, the latest first."""
    found = []
    for path in (folder / "backups").glob("*.db"):
        if name := _NAME.fullmatch(path.name):
            with suppress(ValueError):
                taken = datetime.strptime(name[2], _TIME).replace(tzinfo=UTC)
                found.append(Backup(int(name[1]), taken, BackupReason(name[3]), path))
    return sorted(found, reverse=True)


def keep_up(database: Path, clock: Clock) -> None:
    """Take a routine backup, unless there is a recent one. Raises StorageError."""
    latest = listed(database.parent)[:1]
    if database.exists() and not (latest and timedelta(0) <= clock.now() - latest[0].taken < INTERVAL):
        take(database, clock)


def take(database: Path, clock: Clock, reason: BackupReason = BackupReason.ROUTINE) -> Backup:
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
            library = Library(home)
            files, _ = library_copy.files_in(library)
            packed, earlier = library_copy.packed(files), listed(home)
            if earlier and reason in (BackupReason.ROUTINE, earlier[0].reason) and _holds(earlier[0], draft, packed):
                return earlier[0]
            number, now = earlier[0].number + 1 if earlier else 1, clock.now().astimezone(UTC)
            path = folder / f"{number:04}-{now:{_TIME}}-{reason}.db"
            _save_library(path.with_suffix(_LIBRARY), packed)
            draft.replace(path)  # this makes it a backup, so none is ever listed without its library
        finally:
            draft.unlink(missing_ok=True)
        everything = listed(home)
        kept = _kept(everything)
        _remove_all_but(folder, everything, kept | _last_to_hold(everything, kept, library, files))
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
        with faults.explained("save to", target), closing(connections.writing(target)) as copied:
            copied.execute("PRAGMA journal_mode = OFF")
            with closing(connections.reading(database)) as source:
                source.backup(copied)
            copied.execute("PRAGMA journal_mode = DELETE")  # it came with the original's WAL mode
            check(copied, database)
    except DamagedError as error:
        raise DamagedError(database, error.cause) from error
    with faults.explained("save to", target), target.open("r+b") as file:
        os.fsync(file.fileno())


def check(connection: sqlite3.Connection, path: Path) -> None:
    """Read every page. Raises DamagedError."""
    with faults.explained("read", path):
        if (found := connection.execute("PRAGMA integrity_check(1)").fetchone()[0]) != "ok":
            raise DamagedError(path, found.splitlines()[-1])
        if connection.execute("PRAGMA user_version").fetchone()[0] < 1:
            raise DamagedError(path, "it is not a floorsim database")


def _save_library(path: Path, packed: bytes) -> None:
    path.unlink(missing_ok=True)  # left by a backup that was cut short
    try:
        saving.write(path, packed)
    except InputError as error:
        raise StorageError(f"{error}. Free some space, or allow writing there, and try again.") from error


def _holds(backup: Backup, database: Path, packed: bytes) -> bool:
    """Whether it is a backup of just this database and this library."""
    if not backup.library_path.exists() or backup.library_path.read_bytes() != packed:
        return False
    filecmp.clear_cache()
    return filecmp.cmp(database, backup.path, shallow=False)


def _kept(everything: list[Backup]) -> set[Backup]:
    routine = [each for each in everything if each.reason is BackupReason.ROUTINE]
    daily: dict[object, Backup] = {}
    for each in routine:
        daily.setdefault(each.taken.astimezone().date(), each)
    kept = {*routine[:LATEST], *list(daily.values())[:DAYS]}
    for reason in (BackupReason.UPGRADE, BackupReason.IMPORT):
        kept.update([each for each in everything if each.reason is reason][:OCCASIONS])
    return kept


def _last_to_hold(everything: list[Backup], kept: set[Backup], library: Library, files: Files) -> set[Backup]:
    """The backups, beyond those kept, without which a file that the library has lost would be gone for good."""
    if kept.issuperset(everything):
        return set()
    needed: list[Backup] = []
    safe: set[str] = set()
    for each in sorted(everything, key=lambda backup: backup not in kept):
        with suppress(StorageError):  # it has no library that can be read
            lost = library_copy.lost(library, library_copy.load(each.library_path), files)
            if each not in kept and lost - safe:
                needed.append(each)
            safe |= lost
    return set(needed[:OCCASIONS])


def _remove_all_but(folder: Path, everything: list[Backup], kept: set[Backup]) -> None:
    """A file that cannot be removed will go next time."""
    for old in set(everything) - kept:
        with suppress(OSError):
            old.path.unlink()
    for path in folder.glob(f"*{_LIBRARY}"):
        database = path.with_name(path.name.removesuffix(_LIBRARY) + ".db")
        if _NAME.fullmatch(database.name) and not database.exists():
            with suppress(OSError):
                path.unlink()
