"""Merges the journal of a class's pit. Two journals that went on differently are never spliced."""

import sqlite3

from floorsim.records.transfer.untrusted_database import Row, UntrustedDatabase
from floorsim.storage.disk.faults import DamagedError


def merge(connection: sqlite3.Connection, source: UntrustedDatabase, pit: Row) -> None:
    """Takes their journal of a pit, and who stood in it, if it holds all of ours and more. Raises DamagedError.

    Otherwise ours stays. Each graded part is an attempt with its own copy of the journal, so none is lost.
    """
    key = pit["round"], pit["number"]
    theirs = source.rows("pit_journal", "round = ? AND pit = ? ORDER BY number", *key)
    if [row["number"] for row in theirs] != list(range(1, len(theirs) + 1)):
        raise DamagedError(source.path, "a pit lacks some of its steps")
    query = "SELECT entry FROM pit_journal WHERE round = ? AND pit = ? ORDER BY number"
    ours = [entry for (entry,) in connection.execute(query, key)]
    if len(theirs) > len(ours) and [row["entry"] for row in theirs[: len(ours)]] == ours:
        connection.execute("UPDATE pits SET state = ? WHERE round = ? AND number = ?", (pit["state"], *key))
        new = [(*key, row["number"], row["entry"]) for row in theirs[len(ours) :]]
        connection.executemany("INSERT INTO pit_journal VALUES (?, ?, ?, ?)", new)
