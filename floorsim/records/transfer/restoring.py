"""Puts a backup in place. What it replaces is kept, and what can be read of the old database is brought over."""

import shutil
from collections.abc import Callable
from contextlib import closing, suppress
from functools import cache, partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from floorsim.records.transfer import merging
from floorsim.records.transfer.incoming import Incoming
from floorsim.storage.backup import backups, library_restoring
from floorsim.storage.backup.backups import Backup
from floorsim.storage.backup.library_restoring import LibraryRepair, LibraryRestored
from floorsim.storage.content.library import Library
from floorsim.storage.database import FILE_NAME, Database, version_of
from floorsim.storage.disk import connections, faults, locks
from floorsim.storage.disk.clock import Clock
from floorsim.storage.disk.faults import DamagedError, StorageError

_FILES = (FILE_NAME, f"{FILE_NAME}-wal", f"{FILE_NAME}-shm", f"{FILE_NAME}-journal")


class Restored(NamedTuple):
    backup: Backup | None
    kept: Path | None
    rescued: int | None  # attempts; None if the old database could not be read at all
    library: LibraryRestored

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


def restore(folder: Path, backup: Backup | None, clock: Clock, *, salvage: bool = True) -> Restored:
    """With no backup, begin from an empty database and leave the library alone.

    Raises StorageError, and then the database has not been replaced.
    """
    scratch, ready = folder / "restoring", folder / f"{FILE_NAME}.restored"
    with closing(locks.for_replacing(folder)), faults.explained("restore a backup in", folder):
        if ready.exists() and not (folder / FILE_NAME).exists():  # the last restore was killed in the exchange
            _exchange(ready, _aside(folder, clock))
        shutil.rmtree(scratch, ignore_errors=True)
        (scratch / "new").mkdir(parents=True)
        try:
            repair = LibraryRepair(Library(folder), {}, set())
            if backup:
                _fetch(backup, scratch / "new" / FILE_NAME)
                plan = library_restoring.sparing if salvage else library_restoring.exactly
                repair = plan(Library(folder), backup)
            with Database(scratch / "new", clock) as database:
                rescued = _rescue(folder, scratch, database) if salvage else 0
            backups.copy(database.path, scratch / "ready")
            aside = _aside(folder, clock)
            library = repair.carry_out(aside)
            kept = _exchange((scratch / "ready").replace(ready), aside)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    return Restored(backup, kept, rescued, library)


def restore_library(folder: Path, backup: Backup, clock: Clock, *, salvage: bool = True) -> str:
    """Restore the library alone, and say what was done. Others may have the database open. Raises StorageError."""
    plan = library_restoring.sparing if salvage else library_restoring.exactly
    with closing(locks.for_use(folder)), faults.explained("restore the library in", folder):
        restored = plan(Library(folder), backup).carry_out(_aside(folder, clock))
    if restored.returned:
        return str(restored)
    return f"The backups hold no library file that is missing or damaged here. {restored}".strip()


def _fetch(backup: Backup, target: Path) -> None:
    try:
        backups.copy(backup.path, target)
    except DamagedError as error:
        raise StorageError(f"The backup of {backup} is damaged too ({error.cause}). Choose another.") from error
    with closing(connections.reading(target)) as connection:
        version_of(connection, backup.path)


def _rescue(folder: Path, scratch: Path, database: Database) -> int | None:
    """It is read from a copy, because SQLite may write to a file that it opens."""
    if not (folder / FILE_NAME).exists():
        return None
    for name in _FILES:
        with suppress(FileNotFoundError):
            shutil.copyfile(folder / name, scratch / name)
    with closing(connections.writing(scratch / FILE_NAME)) as old:
        try:
            source = Incoming(old, folder / FILE_NAME, salvage=True)
        except StorageError:
            return None
        return merging.merge(database, source).attempts


def _exchange(ready: Path, aside: Callable[[], Path]) -> Path | None:
    """The database goes first: stopped halfway, it is missed, rather than opened without its latest writes."""
    present = [ready.with_name(name) for name in _FILES if ready.with_name(name).exists()]
    for path in present:
        path.rename(aside() / path.name)
    ready.replace(ready.with_name(FILE_NAME))
    return aside() if present else None


def _aside(folder: Path, clock: Clock) -> Callable[[], Path]:
    """Gives the folder for what one restore replaces, which is made when it is first asked for."""
    return cache(partial(_new_folder, folder / "replaced", str(clock.today())))


def _new_folder(parent: Path, day: str) -> Path:
    places = (parent / f"{day}-{number}" for number in count(1))
    place = next(place for place in places if not place.exists())
    place.mkdir(parents=True)
    return place
