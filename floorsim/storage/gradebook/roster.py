"""Reads a class list from a CSV or XLSX file."""

import re
import unicodedata
from pathlib import Path

from msgspec import Struct

from floorsim.storage.people.person import BLANK, Person, checked, crd_number, tidy
from floorsim.storage.rosters import files
from floorsim.training.documents import InputError

Rows = list[tuple[int, list[str]]]
_HEADER_WITHIN = 50  # rows
_PERSON = "trainee|student|candidate|employee|participant|attendee|learner|broker|floorbroker|rep|individual|person"
_PERSON += "|representative|registered(rep|representative|person)|associatedperson"
_FIRM = "firm|company|employer|organi[sz]ation|brokerdealer|bd|atpholder|memberfirm|memberorgani[sz]ation|institution"
_HEADINGS = {
    "name": rf"({_PERSON})?s?(full|legal|fulllegal|display)?names?(of({_PERSON}))?(lastfirst|firstlast)?"
    rf"|({_PERSON})s?|first(name)?(and)?last(name)?|last(name)?first(name)?",
    "first": rf"({_PERSON})?s?(first(names?)?|givennames?|forenames?|fname|namefirst)",
    "middle": r"middle(names?|initial)?|mi",
    "last": rf"({_PERSON})?s?(last(name)?|surname|familyname|lname|namelast)",
    "crd": rf"({_PERSON})?s?(finra|web)?crd(number|num|nbr|nr|no|id)?s?|centralregistrationdepository(number)?",
    "firm": rf"(nameof|sponsoring|employing)?({_FIRM})s?(name)?",
}
_REMARK = re.compile(
    r"#|//|((grand|sub) ?)?totals?\b|(count|notes?|source)\s*(:|$)|page \d|\(?\d+ (rows?|records?|trainees?)\b"
    r"|(report )?(generated|exported|printed)\b|end of ",
    re.IGNORECASE,
)


class Roster(Struct, frozen=True):
    trainees: tuple[Person, ...]
    notes: tuple[str, ...]  # of whatever was left out or is doubtful


def read(path: Path) -> Roster:
    """Raises InputError, whose message does not name the file."""
    sheets = [sheet for sheet in files.sheets_in(path) if not sheet.hidden]
    readings = [(sheet.title, [(row.number, row.cells) for row in sheet.rows]) for sheet in sheets]
    headed = [(sheet, rows, found) for sheet, rows in readings if (found := _header(rows))]
    if not headed:
        first = next((cells for _, rows in readings for _, cells in rows), None)
        if first is None:
            raise InputError("", "is empty")
        begins = ", ".join(filter(None, map(tidy, first)))[:80]
        raise InputError(
            "", f'has no column of names. It begins "{begins}"; put a row above the names with Name, CRD and Firm'
        )
    sheet, rows, (place, columns) = max(headed, key=lambda each: len(each[2][1]))
    notes = [f'Read the sheet "{sheet}", and not "{other}".' for other, _, _ in headed if other != sheet]
    people = _people(rows[place][1], rows[place + 1 :], columns, notes, "Row" if sheet else "Line")
    if not people:
        raise InputError("", " ".join(["has a header and no trainees.", *notes[:3]]))
    return Roster(tuple(people), tuple(notes))


def _header(rows: Rows) -> tuple[int, dict[str, int]] | None:
    """The first of the rows that name most columns: a title such as "Trainees" names one."""
    found = [(place, _columns(cells)) for place, (_, cells) in enumerate(rows[:_HEADER_WITHIN])]
    usable = [(place, each) for place, each in found if "name" in each or {"first", "last"} <= set(each)]
    return max(usable, key=lambda each: len(each[1]), default=None)


def _columns(cells: list[str]) -> dict[str, int]:
    """Of two columns that could hold the name, the one that says "name" does."""
    columns: dict[str, int] = {}
    for number, cell in sorted(enumerate(cells), key=lambda each: "name" not in each[1].casefold()):
        word = re.sub(r"\(.*?\)|\[.*?]|[\W_]", "", unicodedata.normalize("NFKC", cell[:200]).casefold())
        for meaning, pattern in _HEADINGS.items():
            if re.fullmatch(pattern, word) and not re.search(rf"(?i)crd.*\(({_FIRM})", cell[:200]):
                columns.setdefault(meaning, number)
    if {"first", "last"} <= set(columns):
        columns.pop("name", None)
    elif "name" in columns and ({"first", "last"} & set(columns)):  # "Name" and "Surname"
        columns["first" if "last" in columns else "last"] = columns.pop("name")
    return columns


def _people(header: list[str], rows: Rows, columns: dict[str, int], notes: list[str], unit: str) -> list[Person]:
    people: dict[Person, int] = {}
    holders: dict[int, Person] = {}
    for number, cells in rows:
        place = f"{unit} {number}"
        for column in _runaways(cells, len(header)) if unit == "Line" else ():
            if column in columns.values():
                raise InputError(place.lower(), "has a quotation mark that is not closed")
            notes.append(
                f"{place} has a cell of several lines. If its quotation mark is a slip, those lines were missed."
            )
        if cells[0].startswith("```") or list(map(tidy, cells)) == list(map(tidy, header)):
            continue
        if unit == "Line" and any(map(tidy, cells[len(header) :])):
            if len(header) > 1:
                raise InputError(place.lower(), "has more cells than the header; put a name with a comma in quotes")
            cells = [", ".join(filter(None, map(tidy, cells)))]
        try:
            person = _person({key: tidy(cells[n]) for key, n in columns.items() if n < len(cells)}, place, notes)
        except InputError as error:
            notes.append(f"{place} is left out. {error}")
            continue
        if person is None:
            notes.append(f'{place} names no trainee, and is left out: "{" ".join(map(tidy, cells)).strip()[:60]}".')
        elif person in people:
            notes.append(f"{place} repeats {unit.lower()} {people[person]}, and is left out.")
        else:
            people[person] = number
            if person.crd and (other := holders.setdefault(int(person.crd), person)) is not person:
                notes.append(f"{place} has the CRD number of {unit.lower()} {people[other]}, {other.name}.")
    unread = [f'"{tidy(x)[:30]}"' for n, x in enumerate(header) if tidy(x) and n not in columns.values()]
    if unread and not {"crd", "firm"} <= set(columns):
        missing = " or ".join(word for key, word in (("crd", '"CRD"'), ("firm", '"Firm"')) if key not in columns)
        notes.append(f"No column is headed {missing}. Not read: {', '.join(unread[:10])}.")
    return list(people)


def _runaways(cells: list[str], width: int) -> list[int]:
    """The cells that seem to have swallowed the rows after them."""
    rest = (cell.strip().split("\n")[1:] for cell in cells)
    return [n for n, lines in enumerate(rest) if any(len(re.split("[,;\t|]", line)) >= width for line in lines)]


def _person(said: dict[str, str], place: str, notes: list[str]) -> Person | None:
    name = said.get("name") or " ".join(filter(None, map(said.get, ("first", "middle", "last"))))
    firm = "" if BLANK.fullmatch(said.get("firm", "")) else said["firm"]
    if not any(letter.isalpha() for letter in name) or (_REMARK.match(name) and not firm):
        return None
    checked(Person(name, "", firm))
    try:
        return Person(name, crd_number(said.get("crd", "")), firm)
    except InputError as error:
        notes.append(f"{place}: {error}. {name} is read without one.")
        return Person(name, "", firm)
