"""Brings another database's trainees into this one, with what was decided there about who is who."""

import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import count

import msgspec
from msgspec import structs

from floorsim.records.identity import corrections, doubts, pairing, roster_lines
from floorsim.records.identity.directory import Directory, exact_key
from floorsim.records.identity.person import Person, tidy
from floorsim.records.ownership import lending, pieces
from floorsim.records.ownership.pieces import PieceKind, WorkPiece
from floorsim.records.transfer.incoming import Incoming, Row
from floorsim.storage.audit import AuditAction
from floorsim.storage.database import Database
from floorsim.storage.trainees import FIRST, LONGEST_NAME, UNNAMED, Trainee, Trainees, crd_key

_DETAILS = "name, crd, firm, cohort"


class Arrivals:
    """Finds or adds a trainee here for each of theirs. It is used while `lending` is suspended.

    A visit is a trainee's laptop brought to an instructor's folder. Its audit trail is not believed, and its work goes
    neither to a class member nor to the unnamed profile, which is the instructor's and is in no gradebook.
    """

    def __init__(self, database: Database, source: Incoming, *, is_visit: bool) -> None:
        self._is_visit = is_visit
        self._database, self._source = database, source
        self.ours: dict[int, int] = {}  # our number for each of theirs
        self.added = 0
        self._new: set[int] = set()  # our numbers
        self._theirs = _own_details(source)
        self._busy = {row["trainee"] for row in source.every("attempts")}
        self._possible: dict[int, tuple[Trainee, ...]] = {}
        self._local_names = {name.casefold() for (name,) in database.rows("SELECT name FROM trainees WHERE local")}
        self._addresses = defaultdict[int, set[str]](set)  # by their numbers
        for line in source.every("roster_lines"):
            self._addresses[line["trainee"]].add(line["address"])
        self._barred: set[int] = set()  # our numbers, which none of theirs is matched with
        if is_visit:
            query = "SELECT id FROM trainees WHERE NOT local OR (id, name) = (?, ?)"
            self._barred = {number for (number,) in database.rows(query, [FIRST, UNNAMED])}
            self._busy = {owner for piece, owner in self._their_work() if self._first_owner(piece) not in self._barred}
        if source.salvage:  # their work is kept, though their details are lost
            for number in sorted(self._busy - self._theirs.keys()):
                self._theirs[number] = structs.asdict(Trainee(number, UNNAMED)) | {"survivor": None, "removed": 0}

    def identify(self) -> None:
        """From the surest sign to the least sure."""
        if self._is_visit:
            self._identify_visitors()
            return
        self._by_audit_trail()
        self._by_details(numbered_only=True)
        self._by_shared_work()
        self._by_details(numbered_only=False)
        self._by_matcher()
        for number, row in self._theirs.items():
            if number not in self.ours and not self._as_the_unnamed(row):
                self._add(row)
        self._apply_corrections()
        for number, row in self._theirs.items():
            self._complete(self.ours[number], row)

    def _identify_visitors(self) -> None:
        """A name alone is never certain, for two laptops may have the same. One who brings no work is not added."""
        for number in self._theirs.keys() - self._busy:
            self.ours[number] = FIRST
        self._by_shared_work()
        self._by_details(numbered_only=True)
        directory = Directory(self._database, local=True)
        for row in self._waiting():
            match = directory.match(_person(row), self._barred)
            self._possible[row["id"]] = (match.certain,) if match.certain else match.possible
        for number in sorted(self._busy & self._theirs.keys()):
            if number not in self.ours:
                self._add(self._theirs[number])
            self._complete(self.ours[number], self._theirs[number])

    def _waiting(self) -> list[Row]:
        """Every machine begins with one who is unnamed, so that name tells nothing."""
        return [row for number, row in self._theirs.items() if number not in self.ours and not _unnamed(row)]

    def _by_audit_trail(self) -> None:
        for entry in self._source.every("audit"):
            if entry["trainee"] in self._theirs and entry["trainee"] not in self.ours:
                query = "SELECT trainee FROM audit WHERE id = ? AND trainee IS NOT NULL"
                for (trainee,) in self._database.rows(query, [entry["id"]]):
                    self.ours[entry["trainee"]] = trainee

    def _by_shared_work(self) -> None:
        """Whoever first had a piece of work there is whoever first had it here, wherever it has since been moved."""
        first_there = {(row["kind"], row["piece"]): row["trainee"] for row in self._source.every("first_owners")}
        for piece, owner in self._their_work():
            theirs = first_there.get(piece, owner)
            if theirs in self._theirs and theirs not in self.ours:
                here = self._first_owner(piece)
                if here is not None and here not in self._barred:
                    self.ours[theirs] = here

    def _first_owner(self, piece: WorkPiece) -> int | None:
        """Who first had a piece of work here, if it is here."""
        moved = self._database.rows("SELECT trainee FROM first_owners WHERE kind = ? AND piece = ?", piece)
        return int(moved[0][0]) if moved else pieces.owner(self._database, piece)

    def _their_work(self) -> Iterator[tuple[WorkPiece, int]]:
        for kind in PieceKind:
            for row in self._source.every(kind):
                piece = (
                    WorkPiece.seat(row["class"], row["number"])
                    if kind is PieceKind.SEAT
                    else WorkPiece(kind, row["id"])
                )
                yield piece, row["trainee"]

    def _by_details(self, *, numbered_only: bool) -> None:
        """The very same details, now or before a correction, even of one who is merged or removed."""
        records = defaultdict[tuple[object, ...], list[int]](list)
        present = "SELECT id, local, name, crd, firm FROM trainees ORDER BY id"
        former = "SELECT id, local, f.name, f.crd, f.firm FROM former_details f JOIN trainees ON id = trainee"
        for number, local, *details in self._database.rows(present) + self._database.rows(former):
            records[local, *exact_key(Person(*details))].append(number)
        removed = {number for (number,) in self._database.rows("SELECT id FROM trainees WHERE removed")}
        taken, waiting = {*self.ours.values(), *self._barred}, {row["id"]: row for row in self._waiting()}
        known_as = [(number, _person(row)) for number, row in waiting.items()]
        known_as += [(row["trainee"], _person(row)) for row in self._source.every("former_details")]
        for number, person in known_as:
            if number in self.ours or number not in waiting or (numbered_only and not crd_key(person.crd)):
                continue
            free = [each for each in records[waiting[number]["local"], *exact_key(person)] if each not in taken]
            if free := self._fitting_addresses(number, free, numbered=bool(crd_key(person.crd))):
                listed = [each for each in free if each not in removed]
                self.ours[number] = number if number in free else (listed or free)[0]
                taken.add(self.ours[number])

    def _fitting_addresses(self, theirs: int, records: list[int], *, numbered: bool) -> list[int]:
        """Those with an address in common, or else those that have no other. A CRD number outweighs an address."""
        given = self._addresses[theirs] - {""}
        if not given:
            return records
        known = {record: roster_lines.of_trainee(self._database, record) for record in records}
        shared = [record for record in records if known[record] & given]
        return shared or [record for record in records if numbered or not roster_lines.differ(known[record], given)]

    def _by_matcher(self) -> None:
        """Those who are merged there come last, so that they do not compete with their own survivors."""
        for local in (False, True):
            for merged in (False, True):
                rows = [x for x in self._waiting() if (x["local"], x["survivor"] is not None) == (local, merged)]
                rows = [row for row in rows if not row["removed"]]
                if not rows:
                    continue
                directory = Directory(self._database, local=local)
                addresses = [max(self._addresses[row["id"]], default="") for row in rows]
                matches = pairing.pair(directory, [_person(row) for row in rows], addresses, self.ours.values())
                for row, match in zip(rows, matches, strict=True):
                    if match.certain:
                        self.ours[row["id"]] = match.record
                    else:
                        self._possible[row["id"]] = tuple(other for other in match.possible if not other.unnamed)

    def _as_the_unnamed(self, row: Row) -> bool:
        """Our unnamed trainee is theirs unless both have worked. One who has not worked gives way to their first."""
        if not row["local"] or not (_unnamed(row) or row["id"] == FIRST):
            return False
        query = "SELECT id FROM trainees WHERE local AND name = ? AND survivor IS NULL ORDER BY id"
        free = [number for (number,) in self._database.rows(query, [UNNAMED]) if number not in self.ours.values()]
        if not free:
            return False
        worked = pieces.has_any(self._database, free[0])
        if worked and (row["id"] in self._busy or not _unnamed(row)):
            return False
        self.ours[row["id"]] = free[0]
        if not _unnamed(row):
            self._update(free[0], name=self._free_name(row))
            self._note_arrival(row)
        return True

    def _add(self, row: Row) -> None:
        with self._database.writing() as connection:
            query = "INSERT INTO trainees (name, local) VALUES (?, ?)"
            self.ours[row["id"]] = connection.execute(query, (self._free_name(row), row["local"])).lastrowid or 0
        self._note_arrival(row)

    def _note_arrival(self, row: Row) -> None:
        trainee = Trainees(self._database).named(self.ours[row["id"]])
        self._new.add(trainee.id)
        if row["survivor"] is None and not row["removed"]:
            self.added += 1
        if trainee.name != row["name"] and not _unnamed(row):
            corrections.remember(self._database, trainee.id, _person(row))
        for other in self._possible.get(row["id"], ()):
            doubts.note(self._database, trainee, other)

    def _free_name(self, row: Row) -> str:
        """Those who share a machine choose by name alone."""
        name = str(row["name"])
        if not row["local"]:
            return name
        if self._is_visit and _unnamed(row):
            name = self._name_given(row["id"]) or name
        numbered = (f"{name[: LONGEST_NAME - 6]} ({n})" if n > 1 else name for n in count(1))
        free = next(each for each in numbered if each.casefold() not in self._local_names)
        self._local_names.add(free.casefold())
        return free

    def _name_given(self, theirs: int) -> str:
        """The name that an unnamed trainee last gave for an assignment, or else to a class; if there is one."""
        takings = self._source.rows("takings", "trainee = ? AND NOT returned ORDER BY started DESC", theirs)
        given = [row["name"] for row in takings]
        given += [row["value"] for row in self._source.rows("settings", "name = ?", f"class name {theirs}")]
        return next(filter(None, map(tidy, given)), "")[:LONGEST_NAME].strip()

    def _apply_corrections(self) -> None:
        """A correction that is new here replaces a detail that is still as it was before that correction."""
        for entry in sorted(self._source.every("audit"), key=lambda entry: entry["at"]):
            if entry["action"] != AuditAction.CORRECT or entry["trainee"] not in self.ours:
                continue
            trainee = self.ours[entry["trainee"]]
            if trainee in self._new or self._database.rows("SELECT 1 FROM audit WHERE id = ?", [entry["id"]]):
                continue
            for field, (before, after) in _changes(entry).items():
                ((value, local),) = self._database.rows(f"SELECT {field}, local FROM trainees WHERE id = ?", [trainee])
                name_is_taken = field == "name" and local and after.casefold() in self._local_names
                if value == before and before and not name_is_taken and (after or field != "name"):
                    self._update(trainee, **{field: after})
                    if field == "name" and local:
                        self._local_names.add(after.casefold())

    def _complete(self, trainee: int, row: Row) -> None:
        """Their details fill our blanks, but for those that were taken out here."""
        query = f"SELECT exam_date, removed, {_DETAILS} FROM trainees WHERE id = ?"
        ((exam_date, removed, *details),) = self._database.rows(query, [trainee])
        known, given = Person(*details), _person(row)
        query = "SELECT 1 FROM former_details WHERE trainee = ? AND (name, crd, firm) = (?, ?, ?)"
        values = (trainee, given.name, given.crd, given.firm)
        outdated = trainee not in self._new and self._database.rows(query, values)
        new = structs.asdict(known if outdated else corrections.completed(known, given))
        new |= {"exam_date": exam_date or row["exam_date"], "removed": removed or row["removed"]}
        if not pieces.has_any(self._database, trainee):
            new["daily_cap"] = row["daily_cap"]
        self._update(trainee, **new)

    def _update(self, trainee: int, **values: object) -> None:
        columns = ", ".join(f"{name} = ?" for name in values)
        with self._database.writing() as connection:
            connection.execute(f"UPDATE trainees SET {columns} WHERE id = ?", (*values.values(), trainee))


def without_loans(merge: Row) -> Row:
    """Their merge as it is stored here, where it lends its details afresh."""
    declined = {field: None for field, loan in lending.read(merge["lent"]).items() if loan is None}
    return merge | {"lent": json.dumps(declined)}


def _own_details(source: Incoming) -> dict[int, Row]:
    """Their trainees, without the details that their merges lent."""
    theirs = {row["id"]: row for row in source.every("trainees")}
    merges = sorted(source.every("merges"), key=lambda row: (row["at"], row["id"]))
    standing = {
        row["id"]: (row["id"], row["trainee"], row["other"], row["lent"]) for row in merges if not row["undone"]
    }
    for _, _, survivor, lent in reversed(lending.in_order(list(standing.values()))):
        if survivor in theirs:
            lending.take_back(theirs[survivor], lending.read(lent))
    return theirs


def _changes(entry: Row) -> dict[str, tuple[str, str]]:
    with suppress(msgspec.DecodeError):
        changes = msgspec.json.decode(entry["detail"], type=dict[str, tuple[str, str]])
        return {field: change for field, change in changes.items() if field in corrections.LABELS}
    return {}


def _person(row: Row) -> Person:
    return Person(row["name"], row["crd"], row["firm"], row.get("cohort", ""))


def _unnamed(row: Row) -> bool:
    return bool(row["local"]) and row["name"] == UNNAMED
