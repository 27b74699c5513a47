"""Opens a SQLite file, to write durably or only to read."""

import re
import sqlite3
from pathlib import Path


def writing(database: Path) -> sqlite3.Connection:
    """Opens a durable connection. The caller begins its own transactions."""
    # A finalizer may close the connection from whichever thread collects garbage.
    connection = sqlite3.connect(database, isolation_level=None, check_same_thread=False)
    # On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore these two.
    connection.execute("PRAGMA fullfsync = ON")
    connection.execute("PRAGMA checkpoint_fullfsync = ON")
    return connection


def reading(database: Path) -> sqlite3.Connection:
    """Opens a connection that cannot change the file, even by a checkpoint."""
    uri = re.sub(r"^file://(?!/)", "file:////", database.absolute().as_uri())  # SQLite's form for a Windows share
    return sqlite3.connect(f"{uri}?mode=ro", uri=True, isolation_level=None)
