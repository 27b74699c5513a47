"""Matches a whole list of different people at once, so that no two get one record and their order decides nothing."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from floorsim.records.identity.directory import Directory, Match, exact_key
from floorsim.records.identity.person import Person
from floorsim.storage.trainees import crd_key


def pair(
    directory: Directory, people: Sequence[Person], addresses: Sequence[str], taken: Iterable[int] = ()
) -> list[Match]:
    """A match for each person. `addresses` has each one's e-mail digest or "". No record in `taken` is matched."""
    return _Pairing(directory, people, addresses, taken).matches()


class _Pairing:
    def __init__(
        self, directory: Directory, people: Sequence[Person], addresses: Sequence[str], taken: Iterable[int]
    ) -> None:
        self._directory, self._people, self._addresses = directory, people, addresses
        self._claimed = set(taken)
        self._found: dict[int, Match] = {}  # by the place in the list

    def matches(self) -> list[Match]:
        """Match people in passes, from the surest evidence to the least sure."""
        people, directory = self._people, self._directory
        self._claim_by_exact_details(same_address=True, same_cohort=False)
        by_address = {n: directory.by_address(people[n], self._addresses[n], self._claimed) for n in self._unmatched()}
        self._claim_uncontested(by_address)
        self._claim_by_exact_details(same_address=False, same_cohort=True)
        self._claim_by_exact_details(same_address=False, same_cohort=False)
        for detail in ("crd", "firm", "name"):
            matches = {place: self._match(place) for place in self._unmatched() if getattr(people[place], detail)}
            self._claim_uncontested({n: x for n, x in matches.items() if x.certain and getattr(x.certain, detail)})
        return [self._found.get(place) or _only_possible(self._match(place)) for place in range(len(people))]

    def _unmatched(self) -> list[int]:
        return [place for place in range(len(self._people)) if place not in self._found]

    def _match(self, place: int) -> Match:
        return self._directory.match(self._people[place], self._claimed, self._addresses[place])

    def _claim(self, place: int, match: Match) -> None:
        self._found[place] = match
        self._claimed.add(match.record)

    def _claim_uncontested(self, matches: dict[int, Match]) -> None:
        claims = Counter(match.record for match in matches.values())
        for place, match in matches.items():
            if match.certain and claims[match.record] == 1:
                self._claim(place, match)

    def _claim_by_exact_details(self, *, same_address: bool, same_cohort: bool) -> None:
        """Give each person a record with exactly the same details. Identical people take such records in turn."""
        queues: dict[tuple[object, ...], Iterator[Match]] = {}
        for place in self._unmatched():
            person, address = self._people[place], self._addresses[place]
            if same_address and not address:
                continue
            wanted = (address if same_address else None, person.cohort if same_cohort else None)
            # Any address that a record has is by now another one, and only a CRD number outweighs that.
            only_unaddressed = bool(address) and not same_address and not crd_key(person.crd)
            key = (exact_key(person), wanted, only_unaddressed)
            if key not in queues:
                queues[key] = iter(self._directory.listed_as(person, *wanted))
            for match in queues[key]:
                assert match.certain is not None
                elsewhere = only_unaddressed and self._directory.has_other_address(match.certain.id, address)
                if match.record not in self._claimed and not elsewhere:
                    self._claim(place, match)
                    break


def _only_possible(match: Match) -> Match:
    """Lower a certain match to a possible one, because a record that two people fit is certain for neither."""
    return Match(possible=(match.certain,)) if match.certain else match
