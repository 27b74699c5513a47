"""Exports everything in a data folder, and adds an export to one, for a move to another machine."""

import os
import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from floorsim.storage import backups, export_file, faults, locks, merging, saving
from floorsim.storage.clock import Clock
from floorsim.storage.database import FILE_NAME, Database
from floorsim.storage.faults import DamagedError
from floorsim.storage.incoming import Incoming
from floorsim.storage.library import Library
from floorsim.storage.migrations import MIGRATIONS
from floorsim.storage.people import doubts
from floorsim.storage.people.doubts import Doubt
from floorsim.training.documents import InputError


class Exported(NamedTuple):
    path: Path
    trainees: int
    attempts: int
    files: int

    def __str__(self) -> str:
        return f"Exported {_counted(self.trainees, self.attempts, self.files)} to {self.path}."


class Imported(NamedTuple):
    trainees: int
    attempts: int
    files: int
    twins: int  # attempts and files that differ from their namesakes here
    doubts: tuple[Doubt, ...] = ()

    def __str__(self) -> str:
        if not any(self):
            return "That file has no trainee, attempt or library file that was not already here."
        sentences = [f"Added {_counted(self.trainees, self.attempts, self.files)}."]
        if self.twins:
            sentences.append(f"Both versions are kept of the {self.twins:,} that differed from what was here.")
        return " ".join([*sentences, doubts.summary(self.doubts)]).strip()


def export(folder: Path, path: Path, clock: Clock, *, replace: bool = False) -> Exported:
    """Whole or not at all. Raises InputError or StorageError."""
    if path.resolve().is_relative_to(folder.resolve()):
        raise InputError(str(path), "is inside the data folder; choose a place outside it")
    if path.exists() and not path.is_file():
        raise InputError(str(path), "is not a file; give the name of one")
    files = export_file.library_files(Library(folder).folder)
    with Database(folder, clock) as database, _scratch(folder) as scratch:
        backups.copy(database.path, scratch / FILE_NAME)
        with faults.explained("save to", scratch), closing(sqlite3.connect(scratch / FILE_NAME)) as copied, copied:
            copied.execute("PRAGMA secure_delete = ON")
            copied.execute("DELETE FROM settings WHERE name = 'class key'")  # it would claim this machine's seats
            listed = "SELECT count(*) FROM trainees WHERE survivor IS NULL AND NOT removed"
            query = f"SELECT ({listed}), (SELECT count(*) FROM attempts)"
            people, attempts = copied.execute(query).fetchone()
        export_file.write(path, scratch / FILE_NAME, files, clock.stamp(), replace=replace)
    return Exported(path, people, attempts, len(files))


def take_in(folder: Path, path: Path, clock: Clock) -> Imported:
    """Add an export to what is here. If that is cut short, doing it again completes it.

    Raises InputError, and then nothing has been added; or StorageError.
    """
    with Database(folder, clock) as database, _scratch(folder) as scratch:
        try:
            names = export_file.unpack(path, scratch)
            with closing(sqlite3.connect(scratch / FILE_NAME, isolation_level=None)) as connection:
                source = _opened(connection, scratch / FILE_NAME)
                backups.take(database.path, clock, backups.Reason.IMPORT)
                tally = merging.merge(database, source)
        except DamagedError as error:
            if error.path == database.path:
                raise
            raise InputError(str(path), f"is damaged ({error.cause}); export it again") from error
        except InputError as error:
            raise InputError(str(path), str(error)) from error
        added, twins = _shelve(names, Library(folder).folder)
    return Imported(tally.trainees, tally.attempts, added, tally.twins + twins, tally.doubts)


def _counted(people: int, attempts: int, files: int) -> str:
    counts = {"trainee": people, "attempt": attempts, "library file": files}
    return "{}, {} and {}".format(*(f"{number:,} {noun}{'s' * (number != 1)}" for noun, number in counts.items()))


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    scratch = folder / "moving"
    with closing(locks.Lock(folder / "moving.lock", "Another floorsim is exporting or importing. Try again later.")):
        shutil.rmtree(scratch, ignore_errors=True)  # left by a kill
        with faults.explained("save to", scratch):
            scratch.mkdir()
        try:
            yield scratch
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


def _opened(connection: sqlite3.Connection, path: Path) -> Incoming:
    with faults.explained("read", path):
        if (version := connection.execute("PRAGMA user_version").fetchone()[0]) > len(MIGRATIONS):
            raise InputError("", export_file.newer(version, len(MIGRATIONS)))
    source = Incoming(connection, path)
    backups.check(connection, path)
    return source


def _shelve(files: dict[PurePosixPath, Path], library: Path) -> tuple[int, int]:
    """A file whose name is taken by another gets a number. Returns how many were added, and how many of them so."""
    added = twins = 0
    renamed: dict[bytes, bytes] = {}  # questions' keys, which lessons ask them by
    for name in sorted(files, key=lambda each: (each.parts[0] != "questions", each)):
        with faults.explained("save to", library / name):
            data = files[name].read_bytes()
            if name.parts[0] == "lessons":
                data = re.sub(rb"""(?<=["'])[\w-]+(?=["'])""", lambda key: renamed.get(key[0], key[0]), data)
            places = export_file.numbered(name)
            place = next(x for x in places if not os.path.lexists(library / x) or _holds(library / x, data))
            if place != name and name.parts[:-1] == ("questions",):
                renamed[name.stem.encode()] = place.stem.encode()
            if not (library / place).exists():
                saving.write(library / place, data)
                added, twins = added + 1, twins + (place != name)
    return added, twins


def _holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
