"""Links a submission, as it was worked, with the result that was returned from it."""

import json
from hashlib import blake2b

from floorsim.storage.database import Database
from floorsim.study.runs import sittings


def returned_id(submission_id: str) -> str:
    """The id under which a submission's result is stored. It differs, as the submission may be on this machine too."""
    return blake2b(submission_id.encode(), digest_size=16).hexdigest()


def superseded(database: Database) -> set[str]:
    """The ids of the submissions, and of their tasks, that are here both as worked and as returned."""
    worked = {returned_id(name): name for (name,) in database.rows("SELECT id FROM takings WHERE NOT returned")}
    query = (
        "SELECT t.id, a.part FROM json_each(?1) j JOIN takings t ON t.id = j.value "
        "JOIN attempts a ON a.id BETWEEN t.id || '-' AND t.id || '-~' "
        "UNION SELECT taking, part FROM json_each(?1) j JOIN ungraded ON taking = j.value"
    )
    found = set()
    for submission_id, part in database.rows(query, [json.dumps(list(worked))]):
        found |= {worked[submission_id], sittings.attempt_id(worked[submission_id], part)}
    return found
