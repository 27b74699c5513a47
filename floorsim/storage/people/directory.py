"""The one matcher: finds the trainee whom a roster, a class, a result file or an export names."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass
from itertools import islice

from msgspec import Struct

from floorsim.storage.database import Database
from floorsim.storage.people import names
from floorsim.storage.people.names import Key, Spelling
from floorsim.storage.people.person import Person, details_of
from floorsim.storage.trainees import Trainee, Trainees, crd_key

MOST_POSSIBLE = 10
_MOST_READ = 30  # under one key, so that thousands of one name or one CRD number do not slow a lookup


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
    """The class, or with `local` those who work on this machine, as they were when it was made.

    It learns of later changes only through `add` and `refresh`, so make a new one after a merge or a correction.
    """

    def __init__(self, database: Database, *, local: bool = False) -> None:
        self._trainees, self._local = Trainees(database), local
        self._members = {trainee.id: trainee for trainee in self._trainees.all(local=local)}
        self._by_survivor = defaultdict[int, list[_Listing]](list)
        self._by_key = defaultdict[Key, list[_Listing]](list)
        self._not_yet_near: list[_Listing] = []  # the keys to like names are many, and are made only when needed
        present = "SELECT id, ifnull(survivor, id), name, crd, firm FROM trainees ORDER BY id"
        former = (
            "SELECT id, ifnull(survivor, id), f.name, f.crd, f.firm FROM former_details f JOIN trainees ON id = trainee"
        )
        for query in (present, former):
            for record, survivor, *details in database.rows(query):
                if survivor in self._members:
                    self._list(_Listing.of(Person(*details), record, survivor, corrected=query is former))

    def match(self, person: Person, taken: Container[int] = ()) -> Match:
        """`taken` holds records that are known to be other people's."""
        wanted = _Listing.of(person)
        letters = wanted.name.letters
        both = ("number and letters", wanted.number, letters)
        numbered = self._find([both, ("number", wanted.number)], wanted, taken)
        spelt_alike = self._find(
            [both, ("firm and letters", wanted.firm, letters), ("letters", letters)], wanted, taken
        )
        named = [each for each in spelt_alike if names.same(each.name, wanted.name)]
        found = self._by_number(wanted, numbered, named) if numbered else self._by_name(wanted, named)
        if found:
            return self._certain(found)
        survivors = dict.fromkeys(each.survivor for each in (*numbered, *named, *self._similar(wanted, taken)))
        return Match(possible=tuple(self._members[survivor] for survivor in survivors)[:MOST_POSSIBLE])

    def listed_as(self, person: Person) -> list[Match]:
        """Every record that has or had these very details, however many namesakes there are."""
        listings = self._by_key.get(("exact", *exact_key(person)), ())
        return [self._certain(each) for each in listings if not each.withdrawn]

    def add(self, person: Person) -> Trainee:
        """Raises InputError if the name will not do."""
        trainee = self._trainees.add(person.name, person.crd, person.firm, person.cohort, local=self._local)
        self._members[trainee.id] = trainee
        self._list(_Listing.of(details_of(trainee), trainee.id, trainee.id))
        return trainee

    def refresh(self, member: int) -> Trainee:
        """Read again the details of a member, after they were changed."""
        trainee = self._trainees.get(member)
        assert trainee is not None
        if trainee != self._members[member]:
            self._members[member] = trainee
            for listing in self._by_survivor[member]:
                if listing.record == member and not listing.corrected:
                    listing.withdrawn = True
            self._list(_Listing.of(details_of(trainee), member, member))
        return trainee

    def _list(self, listing: _Listing) -> None:
        self._by_survivor[listing.survivor].append(listing)
        self._by_key["exact", *listing.exact].append(listing)
        self._by_key["letters", listing.name.letters].append(listing)
        if listing.number:
            self._by_key["number", listing.number].append(listing)
            self._by_key["number and letters", listing.number, listing.name.letters].append(listing)
        if listing.firm:
            self._by_key["firm and letters", listing.firm, listing.name.letters].append(listing)
        self._not_yet_near.append(listing)

    def _find(self, keys: Iterable[Key], wanted: _Listing, taken: Container[int]) -> list[_Listing]:
        """Details that were corrected find their trainee only when they are given again in full."""
        found: dict[_Listing, None] = {}
        for key in keys:
            if key in self._by_key:
                free = (each for each in self._by_key[key] if not each.withdrawn and each.record not in taken)
                usable = (each for each in free if not each.corrected or each.exact == wanted.exact)
                found |= dict.fromkeys(islice(usable, _MOST_READ))
        return list(found)

    def _certain(self, listing: _Listing) -> Match:
        outdated = listing.corrected or listing.record != listing.survivor
        return Match(self._members[listing.survivor], (), listing.record, outdated)

    def _by_number(self, wanted: _Listing, numbered: list[_Listing], named: list[_Listing]) -> _Listing | None:
        """A CRD number settles a change of firm and a name that is merely alike, but a digit may be mistyped."""
        fitting = [each for each in numbered if each in named]
        if not fitting:
            if any(each.number and each.number != wanted.number for each in named):
                return None  # the name is one member's, and the number another's
            fitting = [each for each in numbered if _compatible(each.name, wanted.name)]
        fitting = _preferring(fitting, lambda each: not each.corrected)
        if len({each.survivor for each in fitting}) > 1:
            fitting = [each for each in fitting if each.firm == wanted.firm]
        return _only(fitting, wanted)

    def _by_name(self, wanted: _Listing, named: list[_Listing]) -> _Listing | None:
        """Of several namesakes, only a firm tells one from the rest."""
        fitting = [each for each in named if each.corrected or not self._conflicts(each.survivor, wanted)]
        if len({each.survivor for each in named}) > 1:
            fitting = [each for each in fitting if wanted.firm and wanted.firm in self._firms(each.survivor)]
        return _only(fitting, wanted)

    def _conflicts(self, survivor: int, wanted: _Listing) -> bool:
        """For a person whose CRD number no member has."""
        if wanted.number and any(each.number for each in self._present(survivor)):
            return True
        firms = self._firms(survivor)
        return bool(wanted.firm and firms and wanted.firm not in firms)

    def _firms(self, survivor: int) -> set[str]:
        return {each.firm for each in self._present(survivor) if each.firm}

    def _present(self, survivor: int) -> list[_Listing]:
        return [each for each in self._by_survivor[survivor] if not (each.corrected or each.withdrawn)]

    def _similar(self, wanted: _Listing, taken: Container[int]) -> list[_Listing]:
        """Names that are merely alike, under two CRD numbers, are plainly two people's."""
        for listing in self._not_yet_near:
            for key in names.filed_under(listing.name):
                self._by_key["near", *key].append(listing)
        self._not_yet_near.clear()
        found = []
        for each in self._find((("near", *key) for key in names.sought_under(wanted.name)), wanted, taken):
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


def _only(fitting: list[_Listing], wanted: _Listing) -> _Listing | None:
    """The closest listing, if all are one trainee's."""
    if len({each.survivor for each in fitting}) != 1:
        return None
    closest = _preferring(fitting, lambda each: each.exact == wanted.exact)
    closest = _preferring(closest, lambda each: each.firm == wanted.firm != "")
    return _preferring(closest, lambda each: each.record == each.survivor and not each.corrected)[0]
