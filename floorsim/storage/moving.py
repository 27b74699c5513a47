"""Everything in a data folder as one file, for a move to another machine: a ZIP of the database and the library."""

import os
import re
import shutil
import sqlite3
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path, PurePosixPath
from typing import NamedTuple

import msgspec
from msgspec import Struct

from floorsim import __version__
from floorsim.storage import backups, faults, locks, merging
from floorsim.storage.clock import Clock
from floorsim.storage.database import FILE_NAME, Database
from floorsim.storage.faults import DamagedError, StorageError
from floorsim.storage.incoming import Incoming
from floorsim.storage.library import Library
from floorsim.storage.migrations import MIGRATIONS
from floorsim.training import documents
from floorsim.training.documents import InputError

FORMAT = 1
SUFFIX = ".floorsim-export"
MOST_BYTES = 2_000_000_000  # unpacked
MOST_FILES = 20_000
DEEPEST = 6  # folders and file
_MANIFEST, _LIBRARY = "floorsim-export.json", "library"
_UNPORTABLE = re.compile(
    r'[\x00-\x1f\ud800-\udfff<>:"/\\|?*]|^\.|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))', re.IGNORECASE
)
_LONGEST_NAME = 255  # bytes


class Manifest(Struct, frozen=True):
    format: int
    floorsim: str = ""
    made: str = ""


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

    def __str__(self) -> str:
        if not any(self):
            return "That file has no trainee, attempt or library file that was not already here."
        both = f" Both versions are kept of the {self.twins:,} that differed from what was here." * bool(self.twins)
        return f"Added {_counted(self.trainees, self.attempts, self.files)}.{both}"


def export(folder: Path, path: Path, clock: Clock) -> Exported:
    """Whole or not at all. Raises InputError or StorageError."""
    if path.resolve().is_relative_to(folder.resolve()):
        raise InputError(str(path), "is inside the data folder; choose a place outside it")
    if path.exists() and not path.is_file():
        raise InputError(str(path), "is not a file; give the name of one")
    files, draft = _library_files(Library(folder).folder), path.with_name(f".{os.getpid()}{SUFFIX}.part")
    with Database(folder, clock) as database, _scratch(folder) as scratch:
        backups.copy(database.path, scratch / FILE_NAME)
        with faults.explained("save to", scratch), closing(sqlite3.connect(scratch / FILE_NAME)) as copied, copied:
            copied.execute("PRAGMA secure_delete = ON")
            copied.execute("DELETE FROM settings WHERE name = 'class key'")  # it would claim this machine's seats
            query = "SELECT (SELECT count(*) FROM trainees), (SELECT count(*) FROM attempts)"
            people, attempts = copied.execute(query).fetchone()
        try:
            with draft.open("wb") as file:
                with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
                    archive.writestr(_MANIFEST, msgspec.json.encode(Manifest(FORMAT, __version__, clock.stamp())))
                    for name, source in {FILE_NAME: scratch / FILE_NAME, **files}.items():
                        archive.write(source, name)
                    _check_entries(archive)  # or it could never be imported
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        except OSError as error:
            raise InputError(str(path), f"cannot be written ({error.strerror})") from error
        finally:
            if os.access(draft, os.F_OK):
                draft.unlink()
    return Exported(path, people, attempts, len(files))


def take_in(folder: Path, path: Path, clock: Clock) -> Imported:
    """Add an export to what is here. If that is cut short, doing it again completes it.

    Raises InputError, and then nothing has been added; or StorageError.
    """
    with Database(folder, clock) as database, _scratch(folder) as scratch:
        try:
            names = _unpack(path, scratch)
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
    return Imported(tally.trainees, tally.attempts, added, tally.twins + twins)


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


def _library_files(library: Path) -> dict[str, Path]:
    """By names that every system takes."""
    found: dict[str, Path] = {}
    for path in sorted(library.rglob("*")):
        parts = path.relative_to(library).parts
        if path.is_file() and not any(part[0] in ".~" for part in parts):
            wanted = PurePosixPath(_LIBRARY, *(_UNPORTABLE.sub("_", part) for part in parts))
            found[next(name for name in map(str, _numbered(wanted)) if name not in found)] = path
    return found


def _numbered(path: PurePosixPath) -> Iterator[PurePosixPath]:
    return (path if number == 1 else path.with_stem(f"{path.stem}-{number}") for number in count(1))


def _check_entries(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """The database's entry and the library's."""
    entries = [each for each in archive.infolist() if not each.is_dir() and each.filename != _MANIFEST]
    if len(entries) > MOST_FILES:
        raise InputError("", f"holds more than {MOST_FILES:,} files")
    if sum(each.file_size for each in entries) > MOST_BYTES:
        raise InputError("", f"holds more than {MOST_BYTES:,} bytes")
    for each in entries:
        parts = each.filename.split("/")
        if each.filename == FILE_NAME:
            continue
        odd = any(_UNPORTABLE.search(part) or not 0 < len(part.encode()) <= _LONGEST_NAME for part in parts)
        if odd or parts[0] != _LIBRARY or not 1 < len(parts) <= DEEPEST:
            raise InputError("", f"holds {each.filename[:200]!r}, which has no place in the library")
        if each.file_size > documents.MAX_BYTES:
            raise InputError("", f"holds {each.filename!r}, which is larger than {documents.MAX_BYTES:,} bytes")
    return entries


def _unpack(path: Path, scratch: Path) -> dict[PurePosixPath, Path]:
    """The library's files are unpacked under numbers, never under the names that they came with."""
    try:
        if not path.is_file():
            raise InputError("", "is not a file that can be read")
        if path.stat().st_size > MOST_BYTES:
            raise InputError("", f"is larger than {MOST_BYTES:,} bytes")
        archive = zipfile.ZipFile(path)
    except OSError as error:
        raise InputError("", f"cannot be opened ({error.strerror})") from error
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise InputError("", "is not a floorsim export, or was cut short in copying") from error
    with archive, faults.explained("unpack to", scratch):
        if not {_MANIFEST, FILE_NAME} <= set(archive.namelist()):
            raise InputError("", "is not a floorsim export")
        try:
            if any(x.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for x in archive.infolist()):
                raise InputError("", "has been packed again in a way that floorsim does not read")
            if any(each.header_offset < 0 for each in archive.infolist()):
                raise zipfile.BadZipFile
            with archive.open(_MANIFEST) as file:
                manifest = msgspec.json.decode(file.read(10_000), type=Manifest)
            if manifest.format > FORMAT:
                raise InputError("", _newer(manifest.format, FORMAT))
            entries, found = _check_entries(archive), {}
            if shutil.disk_usage(scratch).free < 3 * sum(each.file_size for each in entries):
                raise StorageError(f"Cannot unpack to {scratch}: {faults.FULL}.")
            for number, each in enumerate(entries):
                target = scratch / (FILE_NAME if each.filename == FILE_NAME else str(number))
                with archive.open(each) as source, target.open("wb") as unpacked:
                    shutil.copyfileobj(source, unpacked)
                if each.filename != FILE_NAME:
                    found[PurePosixPath(each.filename).relative_to(_LIBRARY)] = target
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, msgspec.DecodeError) as error:
            raise DamagedError(path, "it cannot be unpacked") from error
    return found


def _newer(theirs: int, ours: int) -> str:
    return f"was exported by a newer floorsim (format {theirs}; this one reads {ours}); upgrade floorsim"


def _opened(connection: sqlite3.Connection, path: Path) -> Incoming:
    with faults.explained("read", path):
        if (version := connection.execute("PRAGMA user_version").fetchone()[0]) > len(MIGRATIONS):
            raise InputError("", _newer(version, len(MIGRATIONS)))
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
            place = next(x for x in _numbered(name) if not os.path.lexists(library / x) or _holds(library / x, data))
            if place != name and name.parts[:-1] == ("questions",):
                renamed[name.stem.encode()] = place.stem.encode()
            if not (library / place).exists():
                with files[name].open("wb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())
                (library / place).parent.mkdir(parents=True, exist_ok=True)
                shutil.move(files[name], library / place)
                added, twins = added + 1, twins + (place != name)
    return added, twins


def _holds(path: Path, data: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
