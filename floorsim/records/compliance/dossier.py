"""Everything that the records hold about a trainee, as the gradebook, the workbook and the PDF all show it."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec import Struct

from floorsim.records.compliance import requirements
from floorsim.records.compliance.compliance import Assessor, Compliance
from floorsim.records.gradebook import attendance, breaches
from floorsim.records.gradebook.attendance import Attendance
from floorsim.records.gradebook.book import Record
from floorsim.records.gradebook.breaches import BreachList
from floorsim.study.store import Store


class Dossier(Struct, frozen=True):
    record: Record
    breaches: BreachList
    attendance: Attendance
    requirements: tuple[Compliance, ...]  # those in force that apply to the trainee, as of today


def of_class(store: Store, records: Sequence[Record]) -> list[Dossier]:
    database, assessor = store.database, Assessor(store, records)
    judged = defaultdict[int, list[Compliance]](list)
    for requirement in requirements.in_force(database):
        for each in assessor.judge(requirement):
            judged[each.trainee.id].append(each)
    broken, attended = breaches.of_class(database, records), attendance.of_class(database, records)
    return [Dossier(x, broken[x.trainee.id], attended[x.trainee.id], tuple(judged[x.trainee.id])) for x in records]


def of_record(store: Store, record: Record) -> Dossier:
    return of_class(store, [record])[0]
