"""What can go wrong with the disk or the database, in words that say what to do about it."""

import errno
import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

FULL = "the disk is full. What was saved before is safe. Free some space and try again"
READ_ONLY = (
    "it is read-only, or its folder is. Nothing has been changed. "
    "Allow writing there, or copy the folder and set FLOORSIM_HOME to the copy"
)
ELSEWHERE = " Set FLOORSIM_HOME to another folder."
_UNWRITTEN = "the disk did not take it, and may be full. What was saved before is safe. Free some space and try again"
_BUSY = "another floorsim, or another program, is holding it. Nothing has been changed. Try again in a moment"
_BY_ERRNO = {errno.ENOSPC: FULL, errno.EFBIG: FULL, errno.EDQUOT: FULL, errno.EROFS: READ_ONLY}
_BY_CODE = {
    sqlite3.SQLITE_FULL: FULL,
    sqlite3.SQLITE_READONLY: READ_ONLY,
    sqlite3.SQLITE_BUSY: _BUSY,
    sqlite3.SQLITE_IOERR_WRITE: _UNWRITTEN,
    sqlite3.SQLITE_IOERR_FSYNC: _UNWRITTEN,
    sqlite3.SQLITE_IOERR_SHMOPEN: _UNWRITTEN,
    sqlite3.SQLITE_IOERR_SHMSIZE: _UNWRITTEN,
}


class StorageError(Exception):
    """Work could not be read or saved. The message says where and why."""


class DamagedError(StorageError):
    """A database that must not be written to again."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"{path} is damaged ({cause}). It is left as it is, and nothing more is saved to it.")
        self.path, self.cause = path, cause


def code(error: BaseException) -> int:
    """SQLite's extended result code, whose low byte is the primary one; or 0."""
    return getattr(error, "sqlite_errorcode", 0)


@contextmanager
def explained(action: str, path: Path, advice: str = "") -> Iterator[None]:
    """`advice` is given where the cause has none of its own."""
    try:
        yield
    except sqlite3.Error as error:
        if code(error) & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise DamagedError(path, str(error)) from error
        if str(error).startswith("Could not decode"):
            raise DamagedError(path, "some of its text is garbled") from error
        known = _BY_CODE.get(code(error)) or _BY_CODE.get(code(error) & 0xFF)
        if code(error) & 0xFF == sqlite3.SQLITE_CANTOPEN and not writable(path):
            known = READ_ONLY
        raise StorageError(f"Cannot {action} {path}: {known or error}.{'' if known else advice}") from error
    except UnicodeDecodeError as error:  # SQLite's own message quotes a garbled schema
        raise DamagedError(path, "some of its text is garbled") from error
    except OSError as error:
        known = _BY_ERRNO.get(error.errno or 0) or (READ_ONLY if not writable(path) else None)
        raise StorageError(f"Cannot {action} {path}: {known or error.strerror}.{'' if known else advice}") from error


def writable(path: Path) -> bool:
    """Whether the file, if there is one, and the nearest folder above it that exists may be written to."""
    above = next((each for each in path.absolute().parents if os.access(each, os.F_OK)), path)
    return all(os.access(each, os.W_OK) for each in (above, path) if os.access(each, os.F_OK))
