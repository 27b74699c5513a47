"""Turns failures of the disk or the database into errors that tell the user what to do."""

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
_WRITE_FAILED = (
    "the disk did not take it, and may be full. What was saved before is safe. Free some space and try again"
)
_BUSY = "another floorsim, or another program, is holding it. Nothing has been changed. Try again in a moment"
_BY_ERRNO = {errno.ENOSPC: FULL, errno.EFBIG: FULL, errno.EDQUOT: FULL, errno.EROFS: READ_ONLY}
_BY_CODE = {
    sqlite3.SQLITE_FULL: FULL,
    sqlite3.SQLITE_READONLY: READ_ONLY,
    sqlite3.SQLITE_BUSY: _BUSY,
    sqlite3.SQLITE_IOERR_WRITE: _WRITE_FAILED,
    sqlite3.SQLITE_IOERR_FSYNC: _WRITE_FAILED,
    sqlite3.SQLITE_IOERR_SHMOPEN: _WRITE_FAILED,
    sqlite3.SQLITE_IOERR_SHMSIZE: _WRITE_FAILED,
}


class StorageError(Exception):
    """Work could not be read or saved. The message says where and why."""


class DamagedError(StorageError):
    """A database is damaged, and must not be written to again."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"{path} is damaged ({cause}). It is left as it is, and nothing more is saved to it.")
        self.path, self.cause = path, cause


def sqlite_code(error: BaseException) -> int:
    """Returns SQLite's extended result code, whose low byte is the primary code, or 0 if the error has none."""
    return getattr(error, "sqlite_errorcode", 0)


@contextmanager
def explained(action: str, path: Path, advice: str = "") -> Iterator[None]:
    """Turns an OS or SQLite error in a block into a StorageError that says "Cannot `action` `path`" and why.

    `advice` is added if the cause has no advice of its own.
    """
    try:
        yield
    except sqlite3.Error as error:
        primary_code = sqlite_code(error) & 0xFF
        if primary_code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise DamagedError(path, str(error)) from error
        if str(error).startswith("Could not decode"):
            raise DamagedError(path, "some of its text is garbled") from error
        known = _BY_CODE.get(sqlite_code(error)) or _BY_CODE.get(primary_code)
        if primary_code == sqlite3.SQLITE_CANTOPEN and not writable(path):
            known = READ_ONLY
        reason = f"{known}." if known else f"{error}.{advice}"
        raise StorageError(f"Cannot {action} {path}: {reason}") from error
    except UnicodeDecodeError as error:  # SQLite's own message quotes a garbled schema
        raise DamagedError(path, "some of its text is garbled") from error
    except OSError as error:
        known = _BY_ERRNO.get(error.errno or 0)
        if not known and not writable(path):
            known = READ_ONLY
        reason = f"{known}." if known else f"{error.strerror}.{advice}"
        raise StorageError(f"Cannot {action} {path}: {reason}") from error


def writable(path: Path) -> bool:
    """Whether the file, if there is one, and the nearest folder above it that exists may be written to."""
    above = next((each for each in path.absolute().parents if os.access(each, os.F_OK)), path)
    return all(os.access(each, os.W_OK) for each in (above, path) if os.access(each, os.F_OK))
