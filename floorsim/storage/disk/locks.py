"""Locks between copies of floorsim. They are SQLite's on an empty file, so they are portable and die with a process."""

import sqlite3
from pathlib import Path

from floorsim.storage.disk import faults
from floorsim.storage.disk.faults import StorageError


class Lock:
    """Held from when it is made until it is closed. Raises StorageError, with `refusal` if another has it."""

    def __init__(self, path: Path, refusal: str, *, shared: bool = False, patience: float = 0.2) -> None:
        with faults.explained("save to", path.parent, faults.ELSEWHERE):
            path.parent.mkdir(parents=True, exist_ok=True)
        with faults.explained("save to", path):
            self._connection = sqlite3.connect(path, timeout=patience, isolation_level=None, check_same_thread=False)
            try:
                self._connection.execute("PRAGMA journal_mode = OFF")
                self._connection.execute("BEGIN" if shared else "BEGIN EXCLUSIVE")
                self._connection.execute("SELECT count(*) FROM sqlite_master").fetchall()
            except sqlite3.Error as error:
                self.close()
                if faults.code(error) == sqlite3.SQLITE_BUSY:
                    raise StorageError(refusal) from error
                if faults.code(error) == sqlite3.SQLITE_NOTADB:
                    raise StorageError(f"{path} should be empty. Delete it and try again.") from error
                raise

    def close(self) -> None:
        self._connection.close()


def for_window(folder: Path) -> Lock:
    """One window to a data folder. Commands may run beside it."""
    refusal = (
        f"floorsim is already open with the work in {folder}. Go to that window, or close it first. "
        "For a second window, set FLOORSIM_HOME to another folder."
    )
    return Lock(folder / "window.lock", refusal)


def for_use(folder: Path) -> Lock:
    """Shared by all who have the database open."""
    refusal = f"Another floorsim is restoring a backup in {folder}. Try again in a moment."
    return Lock(folder / "database.lock", refusal, shared=True, patience=5)


def for_replacing(folder: Path) -> Lock:
    refusal = f"Another floorsim is using the work in {folder}. Nothing has been changed. Close it and try again."
    return Lock(folder / "database.lock", refusal, patience=1)
