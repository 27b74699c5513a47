"""Writes and unpacks an export file, which is a ZIP of a manifest, the database and the library."""

import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from itertools import count
from pathlib import Path, PurePosixPath

import msgspec
from msgspec import Struct

from floorsim.files import text_files
from floorsim.files.errors import InputError
from floorsim.storage.database import FILE_NAME
from floorsim.storage.disk import faults, saving
from floorsim.storage.disk.faults import DamagedError, StorageError
from floorsim.version import __version__

FORMAT = 1
SUFFIX = ".floorsim-export"
MOST_BYTES = 2_000_000_000  # unpacked
MOST_FILES = 20_000
DEEPEST = 6  # parts of a path, including the file's name
_MANIFEST, _LIBRARY = "floorsim-export.json", "library"
_UNPORTABLE = re.compile(
    r'[\x00-\x1f\ud800-\udfff<>:"/\\|?*]|^\.|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))', re.IGNORECASE
)
_LONGEST_NAME = 255  # bytes


class ExportManifest(Struct, frozen=True):
    format: int
    floorsim: str = ""
    made: str = ""


def write(path: Path, database: Path, files: dict[str, Path], made: str, *, replace: bool) -> None:
    """Writes an export, whole or not at all. Raises InputError."""
    with (
        saving.writing(path, replace=replace) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive,
    ):
        archive.writestr(_MANIFEST, msgspec.json.encode(ExportManifest(FORMAT, __version__, made)))
        for name, source in {FILE_NAME: database, **files}.items():
            archive.write(source, name)
        _check_entries(archive)  # an export that could never be imported is not saved


def library_files(library: Path) -> dict[str, Path]:
    """Returns the library's files, but not hidden ones, by names in the export that every system accepts."""
    found: dict[str, Path] = {}
    for path in sorted(library.rglob("*")):
        parts = path.relative_to(library).parts
        if path.is_file() and not any(part[0] in ".~" for part in parts):
            wanted = PurePosixPath(_LIBRARY, *(_UNPORTABLE.sub("_", part) for part in parts))
            found[next(name for name in map(str, numbered_paths(wanted)) if name not in found)] = path
    return found


def numbered_paths(path: PurePosixPath) -> Iterator[PurePosixPath]:
    """Yields the path, and then the same path with "-2", "-3" and so on after its stem."""
    return (path if number == 1 else path.with_stem(f"{path.stem}-{number}") for number in count(1))


def _check_entries(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """Returns the entries of the database and the library. Raises InputError if any is oversized or misplaced."""
    entries = [each for each in archive.infolist() if not each.is_dir() and each.filename != _MANIFEST]
    if len(entries) > MOST_FILES:
        raise InputError("", f"holds more than {MOST_FILES:,} files")
    if sum(each.file_size for each in entries) > MOST_BYTES:
        raise InputError("", f"holds more than {MOST_BYTES:,} bytes")
    for each in entries:
        parts = each.filename.split("/")
        if each.filename == FILE_NAME:
            continue
        is_unportable = any(_UNPORTABLE.search(part) or not 0 < len(part.encode()) <= _LONGEST_NAME for part in parts)
        if is_unportable or parts[0] != _LIBRARY or not 1 < len(parts) <= DEEPEST:
            raise InputError("", f"holds {each.filename[:200]!r}, which has no place in the library")
        if each.file_size > text_files.MAX_BYTES:
            raise InputError("", f"holds {each.filename!r}, which is larger than {text_files.MAX_BYTES:,} bytes")
    return entries


def unpack(path: Path, scratch: Path) -> dict[PurePosixPath, Path]:
    """Unpacks an export into `scratch`, and returns where each of its library files is.

    Those files are unpacked under numbers, never under the names that they came with.
    """
    found = {}
    with _open(path) as archive, faults.explained("unpack to", scratch):
        try:
            _check_format(archive)
            entries = _check_entries(archive)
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


def _open(path: Path) -> zipfile.ZipFile:
    try:
        if not path.is_file():
            raise InputError("", "is not a file that can be read")
        if path.stat().st_size > MOST_BYTES:
            raise InputError("", f"is larger than {MOST_BYTES:,} bytes")
        return zipfile.ZipFile(path)
    except OSError as error:
        raise InputError("", f"cannot be opened ({error.strerror})") from error
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise InputError("", "is not a floorsim export, or was cut short in copying") from error


def _check_format(archive: zipfile.ZipFile) -> None:
    if not {_MANIFEST, FILE_NAME} <= set(archive.namelist()):
        raise InputError("", "is not a floorsim export")
    if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in archive.infolist()):
        raise InputError("", "has been packed again in a way that floorsim does not read")
    if any(each.header_offset < 0 for each in archive.infolist()):
        raise zipfile.BadZipFile
    with archive.open(_MANIFEST) as file:
        check_version(msgspec.json.decode(file.read(10_000), type=ExportManifest).format, FORMAT)


def check_version(theirs: int, ours: int) -> None:
    """Raises InputError if the export's version of a format is newer than the one that this floorsim reads."""
    if theirs > ours:
        problem = f"was exported by a newer floorsim (format {theirs}; this one reads {ours}); upgrade floorsim"
        raise InputError("", problem)
