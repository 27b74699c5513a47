"""Finds the rows of one file that are certainly one person. Rows that are only probably one stay two."""

from msgspec import Struct

from floorsim.records.identity.person import Person


class Mention(Struct, frozen=True):
    """A person as one row of the file describes him."""

    person: Person
    row_number: int
    email: str
    id: str
    other_name: str  # a second name that the person used in a meeting

    @property
    def account(self) -> str:
        return self.email or self.id


class Repeats:
    """Remembers the people read so far, under every key by which a later row could repeat them."""

    def __init__(self, unit: str) -> None:
        self._unit = unit  # "line" or "row"
        self._by_key: dict[tuple[str, ...], Mention] = {}
        self._by_person: dict[Person, Mention] = {}
        self._accounts: dict[Person, str] = {}  # the first address or ID given with each person's details
        self._by_detail: dict[tuple[str, str], Mention] = {}

    def note_if_repeat(self, mention: Mention) -> str:
        """If the row repeats an earlier one, remembers that and returns a note, to follow "Row 3". Else returns ""."""
        earlier = next((self._by_key[key] for key in _identity_keys(mention) if key in self._by_key), None)
        if earlier is None and mention.person in self._by_person and not self._has_another_account(mention):
            earlier = self._by_person[mention.person]
        if earlier is None:
            return ""
        self._remember(mention, earlier)
        repeats = f"repeats {self._unit} {earlier.row_number}"
        if mention.person.name != earlier.person.name:
            return f'{repeats} as "{mention.person.name}", and is left out.'
        if mention.person.cohort not in ("", earlier.person.cohort):
            return f'{repeats} in the cohort "{mention.person.cohort}", and is left out.'
        return f"{repeats}, and is left out."

    def add(self, mention: Mention) -> str:
        """Remembers a new person. Returns a note, to follow "Row 3", if an earlier person shares a detail; else ""."""
        self._remember(mention, mention)
        person = mention.person
        details = {
            "CRD number": person.crd.lstrip("0"),
            "e-mail address": mention.email,
            "name": person.name.casefold(),
        }
        note = ""
        for label, detail in details.items():
            other = self._by_detail.setdefault((label, detail), mention)
            if not detail or other is mention or note:
                continue
            if label != "name":
                note = f"has the {label} of {self._unit} {other.row_number}, {other.person.name}."
            elif not (person.crd and other.person.crd):
                note = f"has the name of {self._unit} {other.row_number}, {person.name}, and is read as another person."
        return note

    def _has_another_account(self, mention: Mention) -> bool:
        return bool(mention.account) and self._accounts.get(mention.person, mention.account) != mention.account

    def _remember(self, mention: Mention, first: Mention) -> None:
        self._by_person.setdefault(mention.person, first)
        if mention.account:
            self._accounts.setdefault(mention.person, mention.account)
        for key in _identity_keys(mention):
            self._by_key.setdefault(key, first)


def _identity_keys(mention: Mention) -> list[tuple[str, ...]]:
    """Returns a row's keys. Two rows that share any key are one person."""
    person = mention.person
    name, crd, firm = person.name.casefold(), person.crd.lstrip("0"), person.firm.casefold()
    if crd:
        return [("crd", name, crd, firm)]
    if not mention.account:
        return []
    names = [name, mention.other_name.casefold()] if mention.other_name else [name]
    return [("account", each, mention.account, firm) for each in names]
