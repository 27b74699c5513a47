"""Puts a backup in the database's place. The old file is kept, and what can be read of it is brought over."""

import shutil
import sqlite3
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from floorsim.storage import backups, faults, locks, merging
from floorsim.storage.backups import Backup
from floorsim.storage.clock import Clock
from floorsim.storage.database import FILE_NAME, Database, version_of
from floorsim.storage.faults import DamagedError, StorageError
from floorsim.storage.incoming import Incoming

_FILES = (FILE_NAME, f"{FILE_NAME}-wal", f"{FILE_NAME}-shm", f"{FILE_NAME}-journal")


class Restored(NamedTuple):
    backup: Backup | None
    kept: Path | None
    rescued: int | None  # attempts; None if the old database could not be read at all

    def __str__(self) -> str:
        began = f"Restored the backup of {self.backup}." if self.backup else "Began a new database."
        if self.rescued is None:
            rescued = f" The old database could not be read, so {'later' if self.backup else 'its'} work is lost."
        else:
            rescued = f" Attempts brought over from the old database: {self.rescued:,}." * bool(self.rescued)
        return began + rescued + (f" The old database is kept in {self.kept}." if self.kept else "")


def restore(folder: Path, backup: Backup | None, clock: Clock, *, salvage: bool = True) -> Restored:
    """With no backup, begin from an empty database. Raises StorageError, and then nothing has been replaced."""
    scratch, ready = folder / "restoring", folder / f"{FILE_NAME}.restored"
    with closing(locks.for_replacing(folder)), faults.explained("restore a backup in", folder):
        if ready.exists() and not (folder / FILE_NAME).exists():  # the last restore was killed in the exchange
            _exchange(ready, clock)
        shutil.rmtree(scratch, ignore_errors=True)
        (scratch / "new").mkdir(parents=True)
        try:
            if backup:
                _fetch(backup, scratch / "new" / FILE_NAME)
            with Database(scratch / "new", clock) as database:
                rescued = _rescue(folder, scratch, database) if salvage else 0
            backups.copy(database.path, scratch / "ready")
            kept = _exchange((scratch / "ready").replace(ready), clock)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    return Restored(backup, kept, rescued)


def _fetch(backup: Backup, target: Path) -> None:
    try:
        backups.copy(backup.path, target)
    except DamagedError as error:
        raise StorageError(f"The backup of {backup} is damaged too ({error.cause}). Choose another.") from error
    with closing(backups.reading(target)) as connection:
        version_of(connection, backup.path)


def _rescue(folder: Path, scratch: Path, database: Database) -> int | None:
    """It is read from a copy, because SQLite may write to a file that it opens."""
    if not (folder / FILE_NAME).exists():
        return None
    for name in _FILES:
        with suppress(FileNotFoundError):
            shutil.copyfile(folder / name, scratch / name)
    with closing(sqlite3.connect(scratch / FILE_NAME, isolation_level=None)) as old:
        try:
            source = Incoming(old, folder / FILE_NAME, salvage=True)
        except StorageError:
            return None
        return merging.merge(database, source).attempts


def _exchange(ready: Path, clock: Clock) -> Path | None:
    kept = _set_aside(ready.parent, clock)
    ready.replace(ready.with_name(FILE_NAME))
    return kept


def _set_aside(folder: Path, clock: Clock) -> Path | None:
    """The database goes first: stopped halfway, it is missed, rather than opened without its latest writes."""
    if not (present := [folder / name for name in _FILES if (folder / name).exists()]):
        return None
    places = (folder / "replaced" / f"{clock.today()}-{number}" for number in count(1))
    kept = next(place for place in places if not place.exists())
    kept.mkdir(parents=True)
    for path in present:
        path.rename(kept / path.name)
    return kept
