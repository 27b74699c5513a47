"""The roster as a live class sees it: which line a joiner claims, which laptops are known, and who is absent."""

from collections import Counter, defaultdict
from collections.abc import Collection

from msgspec import Struct, structs

from floorsim.classroom.net.protocol import NOT_LISTED, RefusedError, Why
from floorsim.classroom.room.saved import Cause, Seat, SeatClaim
from floorsim.records.identity import doubts
from floorsim.records.identity.directory import Directory, Match
from floorsim.records.identity.person import Person, describe
from floorsim.storage.database import Database
from floorsim.storage.trainees import Trainee, Trainees

_DIGITS_SHOWN = 2  # of a CRD number, to tell namesakes apart without giving it out
_WHO = "Your instructor's list has names like yours. Which of them is you?"
_SEATS = """
    SELECT s.trainee, ifnull(json_extract(state, '$.laptop'), ''), ifnull(json_extract(state, '$.claim'), 'listed'),
        json_extract(state, '$.cause'), json_extract(state, '$.removed'), json_extract(state, '$.shares_with'),
        f.trainee, f.moved != ''
    FROM seats s LEFT JOIN filings f ON f.kind = 'seats' AND f.piece = class || ':' || number
"""
_DOUBTED = """
    SELECT trainee, ifnull(survivor, id) FROM doubts JOIN trainees ON id = other WHERE NOT apart ORDER BY raised DESC
"""


class WaitingClaim(Struct, frozen=True):
    """A claim on a line, whose work is in a `record` apart until the instructor settles it."""

    record: int
    line: Trainee
    cause: Cause
    suspect: bool = False  # it was a second claim, or its seat was removed or was a laptop's second


class Roll:
    """A snapshot of the roster and of every class's seats, with the trainees added through it since."""

    def __init__(self, database: Database) -> None:
        self._database, self._directory = database, Directory(database)
        self._version = database.rows("PRAGMA data_version")
        self._members = {each.id: each for each in Trainees(database).all(local=False)}
        self._laptops = defaultdict[int, set[str]](set)
        self._owners = defaultdict[str, set[int]](set)
        self._merged_from: dict[tuple[int, str], int] = {}  # by a survivor and a laptop, the record that had it
        self._unsettled: dict[int, SeatClaim] = {}  # the records that a class made, until the instructor settles them
        self._made_apart: set[int] = set()  # for a claim in doubt, and since merged or still unsettled
        self.waiting: dict[int, WaitingClaim] = {}  # by the record apart
        self._read_seats()

    def is_stale(self) -> bool:
        """Whether another connection has written to the database since the snapshot was read."""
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

    def unsettled(self, trainee: int) -> SeatClaim | None:
        """Returns the kind of claim for which a class made this record, if the instructor has yet to settle it."""
        return self._unsettled.get(trainee)

    def waiting_on(self, line: int, laptop: str) -> WaitingClaim | None:
        """Returns the claim that this laptop has already made on a line, if any."""
        own = (self.waiting.get(record) for record in sorted(self._owners[laptop]))
        return next((claim for claim in own if claim and claim.line.id == line), None)

    def line_claimed(self, seat: Seat) -> int:
        """Returns the line on which a seat has a waiting claim, or else the seat's own record."""
        claim = self.waiting.get(seat.trainee)
        return claim.line.id if claim else seat.trainee

    def match(self, name: str, laptop: str) -> Match:
        """Finds the lines that a name may mean, leaving out unsettled records that another laptop caused."""
        match = self._directory.match(Person(name), taken=self._made_apart)
        lines = (each for each in match.possible if each.id not in self._unsettled or self.is_own(each.id, laptop))
        return structs.replace(match, possible=tuple(lines))

    def line_of(self, match: Match, laptop: str, chosen: str) -> Trainee | None:
        """Returns the line that a joiner claims, if any. Raises RefusedError, with choices, if one must be picked."""
        if match.certain:
            return match.certain
        offered = _labelled(match.possible)
        if chosen in offered or chosen == NOT_LISTED:
            return offered.get(chosen)
        own = [each for each in match.possible if self.is_own(each.id, laptop) or self.waiting_on(each.id, laptop)]
        if len(own) == 1:
            return own[0]
        if offered:
            raise RefusedError(Why.WHO, _WHO, tuple(offered))
        return None

    def merged_record(self, match: Match, trainee: int, laptop: str) -> int | None:
        """Returns the record, now merged into the trainee's, whose name or laptop a joiner has."""
        if match.certain and match.certain.id == trainee and match.record != trainee:
            return match.record
        return self._merged_from.get((trainee, laptop))

    def add(self, name: str, may_be: Collection[Trainee], claim: SeatClaim) -> Trainee:
        """Makes a record for a joiner who has no line, and notes a doubt about each trainee whom it `may_be`."""
        added = self._directory.add(Person(name))
        self._members[added.id] = added
        if claim is not SeatClaim.NEW:
            self._unsettled[added.id] = claim
        for other in may_be:
            doubts.add(self._database, added, other)
        return added

    def file_apart(self, line: Trainee, laptop: str, cause: Cause) -> WaitingClaim:
        """Makes a separate record for a claim in doubt, or finds the one from this laptop's earlier claim."""
        claim = self.waiting_on(line.id, laptop)
        if claim is None:
            claim = WaitingClaim(self.add(line.name, [line], SeatClaim.APART).id, line, cause)
            self.waiting[claim.record] = claim
            self._made_apart.add(claim.record)
        return claim

    def has_roster(self, seats: Collection[Seat]) -> bool:
        """Whether anyone was listed before this class added its own."""
        return len(self._members) > len(self._unsettled) + sum(seat.claim is SeatClaim.NEW for seat in seats)

    def lines_taken(self, seats: Collection[Seat]) -> set[int]:
        """Returns the lines that these seats have or claim."""
        return {self.line_claimed(seat) for seat in seats if not seat.removed or seat.claim is SeatClaim.NEW}

    def expected(self, seats: Collection[Seat]) -> list[Trainee]:
        """Returns the listed trainees. If any seated trainee has a cohort, only those cohorts are expected."""
        cohorts = {self._members[each].cohort for each in self.lines_taken(seats) if each in self._members} - {""}
        listed = (each for each in self._members.values() if each.id not in self._unsettled)
        return [each for each in listed if not cohorts or each.cohort in cohorts]

    def absent(self, seats: Collection[Seat]) -> list[str]:
        """Names the expected trainees who have no seat."""
        seated = self.lines_taken(seats)
        namesakes = Counter(each.name for each in self._members.values() if each.id not in self._unsettled)
        absent = (each for each in self.expected(seats) if each.id not in seated)
        return [describe(each) if namesakes[each.name] > 1 else each.name for each in absent]

    def _read_seats(self) -> None:
        """Works out the known laptops, the unsettled records and the waiting claims from every class's seats.

        A seat that has been moved to another record is no evidence of how its first record came about.
        """
        kept_apart = self._database.rows("SELECT trainee, other FROM doubts WHERE apart")
        settled = {each for pair in kept_apart for each in pair}
        settled.update(trainee for (trainee,) in self._database.rows("SELECT trainee FROM roster_lines"))
        causes, suspects = dict[int, Cause](), set[int]()
        for trainee, laptop, claim, cause, removed, shares, filed_under, moved in self._database.rows(_SEATS):
            record = filed_under or trainee
            if not removed:
                self.remember(trainee, laptop)
            if record != trainee and laptop:
                self._merged_from[trainee, laptop] = record
            if cause and not moved:
                self._unsettled[record] = SeatClaim.APART
                if causes.get(record) is not Cause.SECOND:
                    causes[record] = Cause(cause)
                if removed or shares or cause == Cause.SECOND:
                    suspects.add(record)
            elif moved or claim == SeatClaim.CONFIRMED:
                settled.add(trainee)
            elif claim == SeatClaim.STRANGER and record == trainee:
                self._unsettled.setdefault(record, SeatClaim.STRANGER)
        for trainee in list(self._unsettled):
            member = self._members.get(trainee)
            if member is None or trainee in settled or member.crd or member.firm or member.cohort:
                del self._unsettled[trainee]
        self._made_apart = {each for each in causes if each in self._unsettled or each not in self._members}
        for record, line in self._database.rows(_DOUBTED):
            if self.unsettled(record) is SeatClaim.APART and line in self._members and line != record:
                self.waiting[record] = WaitingClaim(record, self._members[line], causes[record], record in suspects)


def _labelled(lines: Collection[Trainee]) -> dict[str, Trainee]:
    """Returns the lines by the label that a joiner is shown, leaving out any that cannot be told apart."""
    plain = Counter(_label(each, numbered=False) for each in lines)
    labels = {each.id: _label(each, numbered=plain[_label(each, numbered=False)] > 1) for each in lines}
    uses = Counter(labels.values())
    return {labels[each.id]: each for each in lines if uses[labels[each.id]] == 1}


def _label(line: Trainee, *, numbered: bool) -> str:
    number = f"CRD number ending in {line.crd[-_DIGITS_SHOWN:]}" if numbered and line.crd else ""
    facts = ", ".join(filter(None, (line.firm, number)))
    return f"{line.name} ({facts})" if facts else line.name
