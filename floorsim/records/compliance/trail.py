"""The part of the audit trail that a trainee's record shows."""

import json

from floorsim.records.compliance import requirements
from floorsim.records.gradebook import rounds
from floorsim.records.gradebook.book import Record
from floorsim.storage import audit
from floorsim.storage.audit import AuditEntry
from floorsim.storage.database import Database


def of_record(database: Database, record: Record) -> list[AuditEntry]:
    """The entries about the trainee and the work in the record, the earliest first.

    With them are those about the whole of a round or an assignment that the trainee sat, and each change to a
    requirement that the trainee is judged by.
    """
    papers = (*record.papers, *record.single_tasks)
    own = {task.id for task in record.tasks} | {paper.id for paper in papers}
    shared = {paper.assignment for paper in papers if paper.assignment}
    shared |= {rounds.round_and_seat(task.paper)[0] for task in record.tasks if task.paper}
    query = "SELECT DISTINCT subject FROM audit WHERE subject IN (SELECT value FROM json_each(?))"
    found = audit.of_trainee(database, record.trainee.id)
    for (subject,) in database.rows(query, [json.dumps(list(own | shared))]):
        found += (entry for entry in audit.about(database, subject) if subject in own or entry.trainee is None)
    for requirement in requirements.in_force(database):
        if requirement.applies_to(record.trainee):
            found += audit.about(database, requirement.id)[1:]  # the first entry is the one that set it
    once = {(entry.at, entry.subject, entry.words): entry for entry in found}
    return sorted(once.values(), key=lambda entry: entry.at)
