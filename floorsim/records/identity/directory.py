"""Matches a person whom a roster, a class, a result file or an export names with a trainee on this machine."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass
from itertools import islice

from msgspec import Struct

from floorsim.records.identity import names, roster_lines
from floorsim.records.identity.names import Key, Spelling
from floorsim.records.identity.person import Person, details_of
from floorsim.storage.database import Database
from floorsim.storage.trainees import Trainee, Trainees, crd_key

MOST_POSSIBLE = 10
_MOST_PER_KEY = 30  # so that thousands of one name or one CRD number do not slow a lookup


class Match(Struct, frozen=True):
    """Either the one trainee who is `certain`, or those who are `possible`, the likeliest first; or neither."""

    certain: Trainee | None = None
    possible: tuple[Trainee, ...] = ()
    record: int = 0  # whose details fitted: `certain`, or a trainee who was merged into that one
    outdated: bool = False  # the details that fitted have since been merged away or corrected


@dataclass(eq=False)
class _Listing:
    """One set of details under which a trainee is known."""

    record: int
    survivor: int
    exact: Key
    name: Spelling
    number: str
    firm: str
    corrected: bool = False
    withdrawn: bool = False

    @classmethod
    def of(cls, person: Person, record: int = 0, survivor: int = 0, *, corrected: bool = False) -> "_Listing":
        name, firm = names.spelling(person.name), names.firm_key(person.firm)
        return cls(record, survivor, exact_key(person), name, crd_key(person.crd), firm, corrected)


class Directory:
    """An index of the class or, with `local`, of this machine's profiles, as they were when it was made.

    It learns of later changes only through `add` and `refresh`, so make a new one after a merge or a correction.
    """

    def __init__(self, database: Database, *, local: bool = False, empty: bool = False) -> None:
        """Read the trainees. An `empty` directory holds only those who are later given to `include`."""
        self._trainees, self._local = Trainees(database), local
        self._members = {} if empty else {trainee.id: trainee for trainee in self._trainees.all(local=local)}
        self._addresses = defaultdict[int, set[str]](set)  # by the record
        for record, address in database.rows("SELECT trainee, address FROM roster_lines WHERE address != ''"):
            self._addresses[record].add(address)
        self._by_survivor = defaultdict[int, list[_Listing]](list)
        self._by_key = defaultdict[Key, list[_Listing]](list)
        self._not_yet_near: list[_Listing] = []  # the keys for similar names are many, so are made only when needed
        present = "SELECT id, ifnull(survivor, id), name, crd, firm FROM trainees ORDER BY id"
        former = (
            "SELECT id, ifnull(survivor, id), f.name, f.crd, f.firm FROM former_details f JOIN trainees ON id = trainee"
        )
        for query in (present, former):
            for record, survivor, *details in database.rows(query):
                if survivor in self._members:
                    self._index(_Listing.of(Person(*details), record, survivor, corrected=query is former))

    def match(self, person: Person, taken: Container[int] = (), address: str = "") -> Match:
        """Find a person, perhaps with an e-mail `address` digest. `taken` holds records known to be other people's."""
        wanted = _Listing.of(person)
        letters = wanted.name.letters
        both = ("number and letters", wanted.number, letters)
        numbered = self._find([both, ("number", wanted.number)], wanted, taken)
        name_keys = [both, ("firm and letters", wanted.firm, letters), ("letters", letters)]
        named = [each for each in self._find(name_keys, wanted, taken) if names.same(each.name, wanted.name)]
        found = self._by_number(wanted, numbered, named) if numbered else self._by_name(wanted, named)
        if found and (numbered or not self.has_other_address(found.survivor, address)):
            return self._certain_match(found)
        addressed = self._find([("address", address)], wanted, taken)
        if len({each.survivor for each in addressed}) > 1:  # an office's address says nothing of a person
            addressed = []
        possible = (*numbered, *addressed, *named, *self._similar(wanted, taken))
        survivors = dict.fromkeys(each.survivor for each in possible)
        return Match(possible=tuple(self._members[survivor] for survivor in survivors)[:MOST_POSSIBLE])

    def by_address(self, person: Person, address: str, taken: Container[int]) -> Match:
        """A certain match if one member has this address and a similar name, and no CRD number says otherwise."""
        wanted = _Listing.of(person)
        fitting = [x for x in self._find([("address", address)], wanted, taken) if _compatible(x.name, wanted.name)]
        if wanted.number:
            holders = {each.survivor for each in self._find([("number", wanted.number)], wanted, ())}
            if holders:
                fitting = [each for each in fitting if each.survivor in holders]
            else:
                fitting = [each for each in fitting if not self._members[each.survivor].crd]
        found = _closest_if_one_trainee(fitting, wanted)
        return self._certain_match(found) if found else Match()

    def has_other_address(self, member: int, address: str) -> bool:
        """Whether rosters have given the member addresses, and never this one."""
        known = {each for listing in self._by_survivor[member] for each in self._addresses[listing.record]}
        return roster_lines.differ(known, {address})

    def listed_as(self, person: Person, address: str | None = None, cohort: str | None = None) -> list[Match]:
        """Every record that has or had these very details, with the address or else the cohort if one is given."""
        key = ("exact", *exact_key(person))
        if address is not None:
            key += ("address", address)
        elif cohort is not None:
            key += ("cohort", cohort.casefold())
        return [self._certain_match(each) for each in self._by_key.get(key, ()) if not each.withdrawn]

    def add(self, person: Person, address: str = "") -> Trainee:
        """Save a person as a new trainee, and index it. Raises InputError if the name is not valid."""
        trainee = self._trainees.add(person.name, person.crd, person.firm, person.cohort, local=self._local)
        if address:
            self._addresses[trainee.id].add(address)
        self.include(trainee)
        return trainee

    def include(self, trainee: Trainee) -> None:
        self._members[trainee.id] = trainee
        self._index(_Listing.of(details_of(trainee), trainee.id, trainee.id))

    def refresh(self, member: int) -> Trainee:
        """Read again the details of a member, after they were changed."""
        trainee = self._trainees.get(member)
        assert trainee is not None
        if trainee != self._members[member]:
            self._members[member] = trainee
            for listing in self._by_survivor[member]:
                if listing.record == member and not listing.corrected:
                    listing.withdrawn = True
            self._index(_Listing.of(details_of(trainee), member, member))
        return trainee

    def _index(self, listing: _Listing) -> None:
        self._by_survivor[listing.survivor].append(listing)
        self._by_key["exact", *listing.exact].append(listing)
        cohort = self._members[listing.survivor].cohort.casefold()
        self._by_key["exact", *listing.exact, "cohort", cohort].append(listing)
        for address in self._addresses[listing.record]:
            self._by_key["exact", *listing.exact, "address", address].append(listing)
            self._by_key["address", address].append(listing)
        self._by_key["letters", listing.name.letters].append(listing)
        if listing.number:
            self._by_key["number", listing.number].append(listing)
            self._by_key["number and letters", listing.number, listing.name.letters].append(listing)
        if listing.firm:
            self._by_key["firm and letters", listing.firm, listing.name.letters].append(listing)
        self._not_yet_near.append(listing)

    def _find(self, keys: Iterable[Key], wanted: _Listing, taken: Container[int]) -> list[_Listing]:
        """The listings under these keys. Details that were corrected match only when they are given again in full."""
        found: dict[_Listing, None] = {}
        for key in keys:
            if key in self._by_key:
                free = (each for each in self._by_key[key] if not each.withdrawn and each.record not in taken)
                usable = (each for each in free if not each.corrected or each.exact == wanted.exact)
                found |= dict.fromkeys(islice(usable, _MOST_PER_KEY))
        return list(found)

    def _certain_match(self, listing: _Listing) -> Match:
        outdated = listing.corrected or listing.record != listing.survivor
        return Match(self._members[listing.survivor], (), listing.record, outdated)

    def _by_number(self, wanted: _Listing, numbered: list[_Listing], named: list[_Listing]) -> _Listing | None:
        """Choose by CRD number. It outweighs another firm or a merely similar name, but a digit may be mistyped."""
        fitting = [each for each in numbered if each in named]
        if not fitting:
            if any(each.number and each.number != wanted.number for each in named):
                return None  # the name is one member's, and the number another's
            fitting = [each for each in numbered if _compatible(each.name, wanted.name)]
        fitting = _preferring(fitting, lambda each: not each.corrected)
        if len({each.survivor for each in fitting}) > 1:
            fitting = [each for each in fitting if each.firm == wanted.firm]
        return _closest_if_one_trainee(fitting, wanted)

    def _by_name(self, wanted: _Listing, named: list[_Listing]) -> _Listing | None:
        """Choose by name. Of several namesakes, only a firm tells one from the rest."""
        fitting = [each for each in named if each.corrected or not self._conflicts(each.survivor, wanted)]
        if len({each.survivor for each in named}) > 1:
            fitting = [each for each in fitting if wanted.firm and wanted.firm in self._firms(each.survivor)]
        return _closest_if_one_trainee(fitting, wanted)

    def _conflicts(self, survivor: int, wanted: _Listing) -> bool:
        """Whether a member's CRD number or firm rules out `wanted`, whose own number, if any, no member has."""
        if wanted.number and any(each.number for each in self._current_listings(survivor)):
            return True
        firms = self._firms(survivor)
        return bool(wanted.firm and firms and wanted.firm not in firms)

    def _firms(self, survivor: int) -> set[str]:
        return {each.firm for each in self._current_listings(survivor) if each.firm}

    def _current_listings(self, survivor: int) -> list[_Listing]:
        return [each for each in self._by_survivor[survivor] if not (each.corrected or each.withdrawn)]

    def _similar(self, wanted: _Listing, taken: Container[int]) -> list[_Listing]:
        """The listings with similar names. Unless the words are the same, two CRD numbers show two people."""
        for listing in self._not_yet_near:
            for key in names.index_keys(listing.name):
                self._by_key["near", *key].append(listing)
        self._not_yet_near.clear()
        found = []
        for each in self._find((("near", *key) for key in names.search_keys(wanted.name)), wanted, taken):
            two_numbers = wanted.number and self._members[each.survivor].crd
            if names.reordered(each.name, wanted.name) or (not two_numbers and names.alike(each.name, wanted.name)):
                found.append(each)
        return sorted(found, key=lambda each: (each.name.letters != wanted.name.letters, each.survivor))


def exact_key(person: Person) -> Key:
    return person.name.casefold(), crd_key(person.crd), person.firm.casefold()


def _compatible(one: Spelling, other: Spelling) -> bool:
    father_and_son = one.suffix and other.suffix and one.suffix != other.suffix
    return names.alike(one, other) and not father_and_son


def _preferring(listings: list[_Listing], test: Callable[[_Listing], bool]) -> list[_Listing]:
    return list(filter(test, listings)) or listings


def _closest_if_one_trainee(fitting: list[_Listing], wanted: _Listing) -> _Listing | None:
    """The listing that is closest to `wanted`, if all belong to one trainee."""
    if len({each.survivor for each in fitting}) != 1:
        return None
    closest = _preferring(fitting, lambda each: each.exact == wanted.exact)
    closest = _preferring(closest, lambda each: bool(each.firm) and each.firm == wanted.firm)
    return _preferring(closest, lambda each: each.record == each.survivor and not each.corrected)[0]
