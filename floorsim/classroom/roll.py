"""The roster as a live class sees it: whose line a joiner claims, which laptops are known, and who is absent."""

from collections import Counter, defaultdict
from collections.abc import Collection

from floorsim.classroom.protocol import NOT_LISTED, RefusedError, Why
from floorsim.classroom.saved import Claim, Seat
from floorsim.storage.database import Database
from floorsim.storage.people import doubts
from floorsim.storage.people.directory import Directory, Match
from floorsim.storage.people.person import Person
from floorsim.storage.trainees import Trainee, Trainees

_DIGITS_SHOWN = 2  # of a CRD number, to tell namesakes apart without giving it out
_WHO = "Your instructor's list has names like yours. Which of them is you?"


class Roll:
    """It holds the class as it was when it was made, with whomever it has added since."""

    def __init__(self, database: Database) -> None:
        self._database, self._directory = database, Directory(database)
        self._version = database.rows("PRAGMA data_version")
        self._members = {each.id: each for each in Trainees(database).all(local=False)}
        self._laptops = defaultdict[int, set[str]](set)
        self._owners = defaultdict[str, set[int]](set)
        query = (
            "SELECT trainee, json_extract(state, '$.laptop') AS laptop FROM seats WHERE laptop != '' "
            "AND json_extract(state, '$.claim') != ? AND NOT json_extract(state, '$.removed')"
        )
        for trainee, laptop in database.rows(query, [Claim.OTHER_LAPTOP]):
            self.remember(trainee, laptop)

    def is_stale(self) -> bool:
        """Whether another connection has written since it was read."""
        return self._version != self._database.rows("PRAGMA data_version")

    def make_stale(self) -> None:
        self._version = []

    def remember(self, trainee: int, laptop: str) -> None:
        if laptop:
            self._laptops[trainee].add(laptop)
            self._owners[laptop].add(trainee)

    def is_own(self, trainee: int, laptop: str) -> bool:
        return laptop in self._laptops[trainee]

    def is_unusual(self, trainee: int, laptop: str) -> bool:
        """Whether the trainee has used only other laptops, or only other trainees have used this one."""
        return not self.is_own(trainee, laptop) and bool(self._laptops[trainee] or self._owners[laptop])

    def match(self, name: str) -> Match:
        return self._directory.match(Person(name))

    def line_of(self, match: Match, laptop: str, chosen: str) -> Trainee | None:
        """The line that a joiner claims, if any. Raises RefusedError, with the choices, if he must pick one."""
        if match.certain:
            return match.certain
        offered = _labelled(match.possible)
        if chosen in offered or chosen == NOT_LISTED:
            return offered.get(chosen)
        own = [each for each in match.possible if self.is_own(each.id, laptop)]
        if len(own) == 1:
            return own[0]
        if offered:
            raise RefusedError(Why.WHO, _WHO, tuple(offered))
        return None

    def add(self, name: str, may_be: Collection[Trainee]) -> Trainee:
        """A record of his own for a joiner who has no line. The instructor is asked about those whom he `may_be`."""
        added = self._directory.add(Person(name))
        self._members[added.id] = added
        for other in may_be:
            doubts.note(self._database, added, other)
        return added

    def has_roster(self, seats: Collection[Seat]) -> bool:
        """Whether anyone was listed before this class added its own."""
        return len(self._members) > sum(seat.claim in (Claim.NEW, Claim.STRANGER, Claim.SECOND) for seat in seats)

    def absent(self, seats: Collection[Seat]) -> list[Trainee]:
        """Those with no seat. If any who are here have a cohort, only those cohorts are expected."""
        seated = {seat.trainee for seat in seats if not (seat.removed and seat.claim is Claim.LISTED)}
        cohorts = {self._members[each].cohort for each in seated if each in self._members} - {""}
        expected = (each for each in self._members.values() if not cohorts or each.cohort in cohorts)
        return [each for each in expected if each.id not in seated]


def _labelled(lines: Collection[Trainee]) -> dict[str, Trainee]:
    """The lines that can be told apart, by what a joiner is shown of each."""
    plain = Counter(_label(each, numbered=False) for each in lines)
    labels = {each.id: _label(each, numbered=plain[_label(each, numbered=False)] > 1) for each in lines}
    uses = Counter(labels.values())
    return {labels[each.id]: each for each in lines if uses[labels[each.id]] == 1}


def _label(line: Trainee, *, numbered: bool) -> str:
    number = f"CRD number ending in {line.crd[-_DIGITS_SHOWN:]}" if numbered and line.crd else ""
    facts = ", ".join(filter(None, (line.firm, number)))
    return f"{line.name} ({facts})" if facts else line.name
