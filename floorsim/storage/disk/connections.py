"""Opens a SQLite file, to write durably or only to read."""

import re
import sqlite3
from pathlib import Path


def writing(database: Path) -> sqlite3.Connection:
    """Transactions are the caller's to begin. A finalizer may close it from whichever thread collects garbage."""
    connection = sqlite3.connect(database, isolation_level=None, check_same_thread=False)
    # On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore these two.
    connection.execute("PRAGMA fullfsync = ON")
    connection.execute("PRAGMA checkpoint_fullfsync = ON")
    return connection


def reading(database: Path) -> sqlite3.Connection:
    """A connection that cannot change the file, even by a checkpoint."""
    place = re.sub(r"^file://(?!/)", "file:////", database.absolute().as_uri())  # SQLite's form for a Windows share
    return sqlite3.connect(f"{place}?mode=ro", uri=True, isolation_level=None)
