"""Tells whether a class was left without being ended. It loads none of the classroom, so that Today can ask."""

from floorsim.storage.database import Database

_LAST = """
    SELECT (SELECT count(*) FROM seats WHERE class = last.id AND NOT json_extract(seats.state, '$.removed'))
    FROM (SELECT id, state FROM classes ORDER BY rowid DESC LIMIT 1) AS last
    WHERE json_valid(last.state) AND NOT json_extract(last.state, '$.ended')
"""


def seats(database: Database) -> int | None:
    """Returns the number of seats in the latest class, unless it was ended."""
    return next((int(count) for (count,) in database.rows(_LAST)), None)
