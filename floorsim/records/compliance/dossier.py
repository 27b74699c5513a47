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
from floorsim.records.identity import doubts
from floorsim.records.identity.doubts import Doubt
from floorsim.study.store import Store


class Dossier(Struct, frozen=True):
    record: Record
    breaches: BreachList
    attendance: Attendance
    requirements: tuple[Compliance, ...]  # those in force that apply to the trainee, as of today
    doubts: tuple[Doubt, ...]  # unsettled, about whether the trainee and another are one person

    @property
    def is_unconfirmed(self) -> bool:
        """Whether the record was filed apart as perhaps another trainee's, and no roster vouches for it."""
        trainee = self.record.trainee.id
        return any(doubt.trainee.id == trainee and trainee not in doubt.on_roster for doubt in self.doubts)

    @property
    def doubts_in_words(self) -> str:
        return " ".join(["Who is who is not settled.", *map(str, self.doubts)]) if self.doubts else ""


def of_class(store: Store, records: Sequence[Record]) -> list[Dossier]:
    database, assessor = store.database, Assessor(store, records)
    judged = defaultdict[int, list[Compliance]](list)
    for requirement in requirements.in_force(database):
        for each in assessor.judge(requirement):
            judged[each.trainee.id].append(each)
    broken, attended = breaches.of_class(database, records), attendance.of_class(database, records)
    unsettled = defaultdict[int, list[Doubt]](list)
    for doubt in doubts.waiting(database):
        unsettled[doubt.trainee.id].append(doubt)
        unsettled[doubt.other.id].append(doubt)
    dossiers = []
    for record in records:
        who = record.trainee.id
        dossiers.append(Dossier(record, broken[who], attended[who], tuple(judged[who]), tuple(unsettled[who])))
    return dossiers


def of_record(store: Store, record: Record) -> Dossier:
    return of_class(store, [record])[0]
