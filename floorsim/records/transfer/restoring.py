"""Restores a backup. Whatever it replaces is set aside, and what can be read of the old database is brought over."""

import shutil
from collections.abc import Callable
from contextlib import closing, suppress
from functools import cache, partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from floorsim.records.transfer import merging
from floorsim.records.transfer.untrusted_database import UntrustedDatabase
from floorsim.storage.backup import backups, library_restoring
from floorsim.storage.backup.backups import Backup
from floorsim.storage.backup.library_restoring import LibraryRepair, LibraryRestoreSummary
from floorsim.storage.content.library import Library
from floorsim.storage.database import FILE_NAME, Database, version_of
from floorsim.storage.disk import connections, faults, locks
from floorsim.storage.disk.clock import WallClock
from floorsim.storage.disk.faults import DamagedError, StorageError

_FILES = (FILE_NAME, f"{FILE_NAME}-wal", f"{FILE_NAME}-shm", f"{FILE_NAME}-journal")


class RestoreSummary(NamedTuple):
    backup: Backup | None
    kept: Path | None  # the folder to which the old database was moved
    rescued: int | None  # attempts; None if the old database could not be read at all
    library: LibraryRestoreSummary

    def __str__(self) -> str:
        sentences = [f"Restored the backup of {self.backup}." if self.backup else "Began a new database."]
        if self.rescued is None:
            whose = "later" if self.backup else "its"
            sentences.append(f"The old database could not be read, so {whose} work is lost.")
        elif self.rescued:
            sentences.append(f"Attempts brought over from the old database: {self.rescued:,}.")
        if self.kept:
            sentences.append(f"The old database is kept in {self.kept}.")
        return " ".join([*sentences, str(self.library)]).strip()


def restore(folder: Path, backup: Backup | None, clock: WallClock, *, salvage: bool = True) -> RestoreSummary:
    """Restores the database and the library. With no backup, begins an empty database and leaves the library alone.

    With `salvage`, work done since the backup is kept. Raises StorageError, in which case the database has not been
    replaced.
    """
    scratch = folder / "restoring"
    ready = folder / f"{FILE_NAME}.restored"
    with closing(locks.for_replacing(folder)), faults.explained("restore a backup in", folder):
        if ready.exists() and not (folder / FILE_NAME).exists():  # the last restore was killed during the swap
            _swap_in(ready, _lazy_aside_folder(folder, clock))
        shutil.rmtree(scratch, ignore_errors=True)
        (scratch / "new").mkdir(parents=True)
        try:
            repair = LibraryRepair(Library(folder), {}, set())
            if backup:
                _copy_backup(backup, scratch / "new" / FILE_NAME)
                repair = library_restoring.plan(Library(folder), backup, salvage=salvage)
            with Database(scratch / "new", clock) as database:
                rescued = _rescue(folder, scratch, database) if salvage else 0
            backups.copy(database.path, scratch / "ready")
            aside = _lazy_aside_folder(folder, clock)
            library = repair.carry_out(aside)
            kept = _swap_in((scratch / "ready").replace(ready), aside)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    return RestoreSummary(backup, kept, rescued, library)


def restore_library(folder: Path, backup: Backup, clock: WallClock, *, salvage: bool = True) -> str:
    """Restores the library alone, and returns a report. Others may have the database open. Raises StorageError."""
    with closing(locks.for_use(folder)), faults.explained("restore the library in", folder):
        repair = library_restoring.plan(Library(folder), backup, salvage=salvage)
        restored = repair.carry_out(_lazy_aside_folder(folder, clock))
    if restored.returned:
        return str(restored)
    return f"The backups hold no library file that is missing or damaged here. {restored}".strip()


def _copy_backup(backup: Backup, target: Path) -> None:
    """Copies a backup's database. Raises StorageError if it is damaged or was saved by a newer floorsim."""
    try:
        backups.copy(backup.path, target)
    except DamagedError as error:
        raise StorageError(f"The backup of {backup} is damaged too ({error.cause}). Choose another.") from error
    with closing(connections.reading(target)) as connection:
        version_of(connection, backup.path)


def _rescue(folder: Path, scratch: Path, database: Database) -> int | None:
    """Merges in what can be read of the old database. Returns how many attempts came, or None if it is unreadable."""
    if not (folder / FILE_NAME).exists():
        return None
    for name in _FILES:  # SQLite may write to a file that it opens, so a copy is read
        with suppress(FileNotFoundError):
            shutil.copyfile(folder / name, scratch / name)
    with closing(connections.writing(scratch / FILE_NAME)) as old:
        try:
            source = UntrustedDatabase(old, folder / FILE_NAME, salvage=True)
        except StorageError:
            return None
        return merging.merge(database, source).attempts


def _swap_in(ready: Path, aside: Callable[[], Path]) -> Path | None:
    """Sets the old database's files aside and puts the new one in place. Returns where the old files went, if any.

    The main file moves first, so that an interrupted swap leaves it missing, not lacking its latest writes.
    """
    present = [ready.with_name(name) for name in _FILES if ready.with_name(name).exists()]
    for path in present:
        path.rename(aside() / path.name)
    ready.replace(ready.with_name(FILE_NAME))
    return aside() if present else None


def _lazy_aside_folder(folder: Path, clock: WallClock) -> Callable[[], Path]:
    """Returns a function that gives the folder for what one restore replaces, and makes it on the first call."""
    return cache(partial(_new_folder, folder / "replaced", str(clock.today())))


def _new_folder(parent: Path, day: str) -> Path:
    places = (parent / f"{day}-{number}" for number in count(1))
    place = next(place for place in places if not place.exists())
    place.mkdir(parents=True)
    return place
