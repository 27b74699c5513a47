"""Matches a whole list of different people at once, so that no two get one record and their order decides nothing."""

from collections import Counter
from collections.abc import Iterable, Sequence

from floorsim.storage.people.directory import Directory, Match, exact_key
from floorsim.storage.people.person import Person
from floorsim.storage.trainees import crd_key


def pair(directory: Directory, people: Sequence[Person], taken: Iterable[int] = ()) -> list[Match]:
    """A match for each person. `taken` holds records that are already known to be others'."""
    claimed = set(taken)
    found = _by_exact_details(directory, people, claimed)
    numbered = [place for place, person in enumerate(people) if crd_key(person.crd)]
    with_firm = [place for place, person in enumerate(people) if person.firm]
    for places, detail in ((numbered, "crd"), (with_firm, "firm"), (range(len(people)), "name")):
        matches = {place: directory.match(people[place], claimed) for place in places if place not in found}
        sure = {place: match for place, match in matches.items() if match.certain and getattr(match.certain, detail)}
        claims = Counter(match.record for match in sure.values())
        for place, match in sure.items():
            if claims[match.record] == 1:
                found[place] = match
                claimed.add(match.record)
    return [found.get(place) or _only_possible(directory.match(person, claimed)) for place, person in enumerate(people)]


def _by_exact_details(directory: Directory, people: Sequence[Person], claimed: set[int]) -> dict[int, Match]:
    """People whose details are all the same take their records in turn."""
    listed = {exact_key(person): person for person in people}
    records = {key: iter(directory.listed_as(person)) for key, person in listed.items()}
    found = {}
    for place, person in enumerate(people):
        for match in records[exact_key(person)]:
            if match.record not in claimed:
                found[place] = match
                claimed.add(match.record)
                break
    return found


def _only_possible(match: Match) -> Match:
    """A record that two people fit is certain for neither."""
    return Match(possible=(match.certain,)) if match.certain else match
