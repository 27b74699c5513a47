"""A class with work on record, and what can be seen of it."""

from floorsim.records.identity import doubts, enrolment
from floorsim.records.identity.person import Person
from floorsim.records.transfer import export_import
from floorsim.storage import audit
from floorsim.storage.disk.clock import WallClock

WORK = ("attempts", "evidence", "cards", "sittings", "takings", "seats")


def person(text):
    """From "name|CRD|firm|cohort"."""
    return Person(*text.split("|"))


def enrol(store, *people):
    return enrolment.enrol(store, map(person, people))


def members(store):
    return ["|".join((x.name, x.crd, x.firm, x.cohort)).rstrip("|") for x in store.trainees.all(local=False)]


def number(store, name):
    (found,) = (each.id for each in store.trainees.all() if each.name == name)
    return found


def waiting(store):
    return [(each.trainee.name, each.other.name) for each in doubts.waiting(store.database)]


def trail(store, name):
    return [(each.action, each.reason) for each in audit.of_trainee(store.database, number(store, name))]


def holdings(store):
    """Every trainee, with every row of his work."""
    rows = {table: set(store.database.rows(f"SELECT * FROM {table}")) for table in WORK}
    return rows | {"trainees": store.trainees.all()}


def titles(store):
    """Whose work is whose, without the numbers that differ between machines."""
    query = "SELECT title FROM attempts WHERE trainee = ? ORDER BY title"
    listed = [each for each in store.trainees.all() if not each.unnamed]
    return {each.name: [title for (title,) in store.database.rows(query, [each.id])] for each in listed}


def exported(store, path):
    return export_import.export(store.database.path.parent, path, WallClock(), replace=True).path


def imported(store, path, from_instructor=True):
    return export_import.import_file(
        store.database.path.parent, path, store.database.clock, from_instructor=from_instructor
    )
