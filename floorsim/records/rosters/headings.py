"""Recognises the headings of a class list's columns, and reads a row's values by them."""

import re
import unicodedata
from enum import StrEnum
from functools import lru_cache

from msgspec import Struct

from floorsim.records.identity.person import BLANK
from floorsim.records.rosters.sheets.cells import SheetRow


class ColumnKind(StrEnum):
    """What a column holds. Each value is the wording that notes use."""

    NAME = "name"
    FIRST = "first name"
    MIDDLE = "middle name"
    LAST = "last name"
    SUFFIX = "suffix"
    CRD = "CRD number"
    FIRM = "firm"
    COHORT = "cohort"
    EMAIL = "e-mail address"
    ID = "ID"
    ROLE = "role"
    JOINED = "time of joining"


_LONGEST_HEADING = 200
_PERSON = (
    "(trainee|student|candidate|employee|participant|attendee|learner|broker|floorbroker|rep|individual|person"
    "|representative|registered(rep|representative|person)|associatedperson|registrant|delegate|worker)s?"
)
_FIRM = (
    "(firm|company|employer|organi[sz]ation|brokerdealer|bd|atpholder|memberfirm|memberorgani[sz]ation|institution)s?"
)
_INDIVIDUAL = f"({_PERSON}|user|personal|ind|indiv|indvl|rr|your)"
_NUMBER = "(number|num|nbr|nr|no|id)?s?"
_CRD = f"(finra|web)?crd{_NUMBER}"
_FIRST = "(first(names?)?|givennames?|forenames?|fname|namefirst)"
_LAST = "(last(name)?|surname|familyname|lname|namelast)"
_OF_PERSON = f"(of{_PERSON})?"

# Each heading is matched in lower case, without spaces, punctuation or anything in brackets. Where several columns
# are of one kind, the one with the earliest pattern is read.
_PATTERNS = {
    ColumnKind.NAME: (
        rf"({_PERSON}|your)?(full|legal|fulllegal|display|print|printed)?names?{_OF_PERSON}(lastfirst|firstlast)?|userfullname"
        rf"|{_FIRST}(and)?{_LAST}|{_LAST}(and)?{_FIRST}|(your)?firstandlastnames?",
        rf"{_PERSON}|sortablename|name[12]",
    ),
    ColumnKind.FIRST: (rf"({_PERSON}|your)?{_FIRST}{_OF_PERSON}",),
    ColumnKind.MIDDLE: (r"middle(names?|initial)?|mi",),
    ColumnKind.LAST: (rf"({_PERSON}|your)?{_LAST}{_OF_PERSON}",),
    ColumnKind.SUFFIX: (r"(name)?suffix",),
    ColumnKind.CRD: (
        rf"(finra)?{_INDIVIDUAL}{_CRD}|{_CRD}(of|for)?{_INDIVIDUAL}{_NUMBER}",
        rf"{_CRD}\d?|centralregistrationdepository(number)?",
    ),
    ColumnKind.FIRM: (rf"(your)?(nameof|sponsoring|employing|current)?{_FIRM}(name)?",),
    ColumnKind.COHORT: tuple(
        rf"(training|course|study|your|{_PERSON})?{word}(name|number|no|code)?"
        for word in ("cohorts?", "intake", "(class|classes)", "sections?", "(groups?|batch)", "(team|wave|stream)")
    ),
    ColumnKind.EMAIL: (rf"({_INDIVIDUAL}|work)?email(address)?{_OF_PERSON}",),
    ColumnKind.ID: (
        r"(student|employee|trainee|learner|canvasuser|sisuser)(id|number|no)|id(number)?",
        "username|loginid",
    ),
    ColumnKind.ROLE: (r"(course|user|meeting)?roles?|enrol?lmenttype",),
    ColumnKind.JOINED: (r"(attendee)?(firstjoin(ed)?|joined|join)(time|at)?|useraction",),
}
_RANKED_PATTERNS = [
    (re.compile(pattern), kind, rank) for kind, patterns in _PATTERNS.items() for rank, pattern in enumerate(patterns)
]
_ANY_HEADING = re.compile("|".join(pattern.pattern for pattern, _, _ in _RANKED_PATTERNS))
_LOWEST_RANK = 9
_BRACKETED = re.compile(r"\(.*?\)|\[.*?]")
_FORM_WORDING = re.compile(  # what a form puts round a heading, as in "What is your name?"
    r"^(please)?(what(is|s)|enter|type|give|provide|state|select)(?=your)|^(which|what)(?=.+you)"
    r"|(doyouwork(for|at)|areyou(with|from|in))$"
)
# Fewer words than BLANK has, since Na, Nan and Null are names. NMN is "no middle name".
_NO_NAME = re.compile(r"[-–—?.]+|#?n/a|nm[ni]|#(ref|value|name|spill|div/0)[!?]", re.IGNORECASE)
_SOMEONE_ELSE = re.compile(rf"{_FIRM}|branch|supervisor|manager|sponsor|instructor|teacher")
_OTHER_HEADING_WORD = re.compile(
    r"(address|agenda|amount|assignment|attendance|attended|average|branch|building|capacity|category|city|code"
    r"|comment|contact|count|course|date|day|deadline|department|description|detail|due|duration|end|enrolled|exam"
    r"|extension|fee|grade|headcount|hour|instructor|item|leave|lesson|location|main|manager|marks|meeting|minute"
    r"|module|note|number|of|office|pass|phone|place|point|quiz|rate|result|room|score|seat|session|size|sponsor"
    r"|start|status|subject|supervisor|teacher|telephone|time|title|topic|total|trainer|type|value|venue|week)s?"
)


class Header(Struct, frozen=True):
    """A row read as the headings of a table."""

    row: SheetRow
    columns: dict[ColumnKind, list[int]]  # the best column of each kind, or several if their headings rank equally

    def column(self, kind: ColumnKind) -> int | None:
        return self.columns[kind][0] if kind in self.columns else None

    def value(self, row: SheetRow, kind: ColumnKind) -> str:
        """Returns a row's cell in one kind of column, or "" if the cell only says "n/a" or the like."""
        text = row.cell(self.column(kind))
        return "" if _says_nothing(text) else text

    def reads(self, column: int) -> bool:
        return any(column in columns for columns in self.columns.values())

    def has_first_and_last(self) -> bool:
        return {ColumnKind.FIRST, ColumnKind.LAST} <= self.columns.keys()

    def names_people(self) -> bool:
        return ColumnKind.NAME in self.columns or self.has_first_and_last()

    def details(self) -> set[ColumnKind]:
        """Returns which of the two optional columns, the CRD number and the firm, the table has."""
        return {ColumnKind.CRD, ColumnKind.FIRM} & self.columns.keys()

    def is_of_meeting(self) -> bool:
        """Whether the table is a meeting's attendance report, with a row for each joining or each name used."""
        return ColumnKind.JOINED in self.columns or self.has_original_names()

    def has_original_names(self) -> bool:
        """Whether the table is Zoom's, where a name that was changed has the original after it in brackets."""
        return "original name" in self.row.cell(self.column(ColumnKind.NAME)).casefold()

    def name_in(self, row: SheetRow) -> str:
        """Returns the whole name in a row, whether it is in one column or spread over several."""
        whole, first, middle, last = (
            self._name_part(row, part)
            for part in (ColumnKind.NAME, ColumnKind.FIRST, ColumnKind.MIDDLE, ColumnKind.LAST)
        )
        suffix = self.value(row, ColumnKind.SUFFIX)
        if self.has_first_and_last():
            parts = [first, middle, last, suffix] if first or last else [whole]
        elif not (first or last) or _contains_part(whole, first or last):
            parts = [whole]
        else:
            parts = [first or whole, middle, last or whole]  # under "Name" and "Surname"
        return " ".join(filter(None, parts))

    def _name_part(self, row: SheetRow, part: ColumnKind) -> str:
        text = row.cell(self.column(part))
        return "" if _NO_NAME.fullmatch(text) else text

    def statuses(self, row: SheetRow) -> list[str]:
        """Returns a row's cells under headings such as "Enrollment status"."""
        return [row.cell(column) for column, cell in enumerate(self.row.cells) if cell.casefold().endswith("status")]

    def is_repeated_by(self, row: SheetRow) -> bool:
        has_same_words = list(map(str.casefold, row.filled())) == list(map(str.casefold, self.row.filled()))
        return has_same_words and row.first_column() == self.row.first_column()


def header_of(row: SheetRow) -> Header:
    """Reads a row as headings. A row that holds no known heading gives a header with no columns."""
    ranked: dict[ColumnKind, list[tuple[int, int]]] = {}
    for column, cell in enumerate(row.cells):
        if cell and (found := _kind_and_rank(cell[:_LONGEST_HEADING])):
            kind, rank = found
            ranked.setdefault(kind, []).append((rank, column))
    columns = {}
    for kind, choices in ranked.items():
        best_rank = min(choices)[0]
        columns[kind] = [column for rank, column in choices if rank == best_rank]
    return Header(row, columns)


def without_empty_columns(header: Header, rows: list[SheetRow]) -> Header:
    """Prefers a filled column to an empty one of the same kind, such as a form's "Your name" to its unused "Name"."""
    cells = [
        cell if column_kind(cell) and not all(_says_nothing(row.cell(column)) for row in rows) else ""
        for column, cell in enumerate(header.row.cells)
    ]
    filled = header_of(SheetRow(header.row.number, cells))
    return Header(header.row, header.columns | filled.columns)


def column_kind(cell: str) -> ColumnKind | None:
    found = _kind_and_rank(cell[:_LONGEST_HEADING])
    return found[0] if found else None


def is_heading(cell: str) -> bool:
    """Whether a cell is worded as the heading of a column, in a roster or in any other table."""
    if column_kind(cell):
        return True
    words = re.findall(r"\w+", _BRACKETED.sub("", cell[:_LONGEST_HEADING]).casefold())
    return bool(words) and all(_OTHER_HEADING_WORD.fullmatch(word) or column_kind(word) for word in words)


def join_header_rows(upper: SheetRow, row: SheetRow) -> SheetRow | None:
    """Joins a header of two rows, such as "Individual" over "Name, CRD" and "Firm" over "Name, CRD", into one row.

    Returns None if the two rows are no such header.
    """
    owners = upper.filled()
    if len(owners) < 2 or not all(re.fullmatch(f"{_PERSON}|{_FIRM}", _letters_and_digits(owner)) for owner in owners):
        return None
    if not header_of(row).names_people():
        return None
    owner, cells = "", []
    for column, cell in enumerate(row.cells):
        owner = upper.cell(column) or owner
        needs_owner = column_kind(cell) in (ColumnKind.NAME, ColumnKind.CRD) and cell != owner
        cells.append(f"{owner} {cell}".strip() if needs_owner else cell)
    return SheetRow(row.number, cells, row.after_gap)


@lru_cache(maxsize=4096)
def _kind_and_rank(cell: str) -> tuple[ColumnKind, int] | None:
    """Returns the kind of column that a cell heads, if any, with the heading's rank, where 0 is the best."""
    if "@" in cell or not any(letter.isalpha() for letter in cell):
        return None
    plain = unicodedata.normalize("NFKC", cell).casefold()
    word = _FORM_WORDING.sub("", _letters_and_digits(_BRACKETED.sub("", plain)))
    if not _ANY_HEADING.fullmatch(word):
        return None
    bracketed = _letters_and_digits("".join(_BRACKETED.findall(plain)))
    if word == "username" and bracketed == "originalname":  # Zoom's "User Name (Original Name)"
        return ColumnKind.NAME, 0
    if plain == "user name":
        return ColumnKind.NAME, _LOWEST_RANK
    for pattern, kind, rank in _RANKED_PATTERNS:
        if not pattern.fullmatch(word):
            continue
        if kind in (ColumnKind.CRD, ColumnKind.NAME) and _SOMEONE_ELSE.match(bracketed):
            return None
        if kind is ColumnKind.CRD and re.fullmatch(_INDIVIDUAL, bracketed):
            return kind, 0
        return kind, rank
    return None


def _says_nothing(text: str) -> bool:
    return bool(BLANK.fullmatch(text)) or text.casefold() == "anonymous"


def _letters_and_digits(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


def _contains_part(whole: str, part: str) -> bool:
    """Whether a name contains `part` as whole words, and more besides."""
    return whole != part and f" {part} " in f" {whole.replace(',', ' ')} "
