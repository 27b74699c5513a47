"""Grades the work that a class left with no grade: an older floorsim's, or that of a class that was never closed."""

from contextlib import suppress

from floorsim.storage.database import Database
from floorsim.storage.disk.faults import StorageError
from floorsim.study import attempts

_ABANDONED = """
    SELECT a.id FROM papers p JOIN rounds r ON r.id = p.round, json_each(p.state, '$.marks') m
    JOIN attempts a ON a.id = json_extract(m.value, '$.attempt')
    WHERE json_extract(m.value, '$.standing') = 'begun' AND a.score IS NULL AND (
        json_extract(p.state, '$.handed_in') OR json_extract(r.state, '$.closed')
        OR r.class != (SELECT id FROM classes ORDER BY rowid DESC LIMIT 1)
    )
"""


def grade(database: Database) -> None:
    """Grade, as it stands, each task that was begun in a class and can no longer be continued."""
    for (attempt_id,) in database.rows(_ABANDONED):
        with suppress(StorageError), database.writing():  # the error is shown when the attempt is opened
            attempt = attempts.load(database, attempt_id)
            attempt.cut_short()
            attempt.conclude()
