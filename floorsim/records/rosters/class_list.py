"""Lists the people in tables once each, with a note on every row that is left out or doubtful."""

import re

from msgspec import Struct

from floorsim.files.errors import InputError
from floorsim.records.identity.person import LONGEST_FIRM, Person, checked, crd_number
from floorsim.records.rosters import columns, names, phrases, rows, shared_cells
from floorsim.records.rosters.headings import ColumnKind, Header
from floorsim.records.rosters.repeats import Mention, Repeats
from floorsim.records.rosters.rows import JudgedRow, RowKind
from floorsim.records.rosters.sheets import cells
from floorsim.records.rosters.sheets.cells import SheetCells, SheetRow

_CODE_FENCE = re.compile(r"```\w*")


class _Section(Struct):
    """The rows under one heading inside a table, such as "Morning group" or "Instructors"."""

    kind: RowKind = RowKind.GROUP
    heading: str = ""
    is_empty: bool = True


class ClassList:
    """Gathers trainees and notes from one table after another."""

    def __init__(self, sheet: SheetCells, page_titles: set[tuple[str, ...]]) -> None:
        self.trainees: list[Person] = []
        self.addresses: list[str] = []  # each trainee's e-mail address, or ""
        self.notes: list[str] = []
        self._sheet = sheet
        self._repeats = Repeats(sheet.unit.lower())
        self._page_titles = page_titles
        self._people_count = 0  # including those who are left out

    def add_table(self, header: Header, body: list[SheetRow], title: str, *, is_one_of_several: bool) -> None:
        """Adds a table's trainees. Its title names their cohort only if the class is in groups.

        Raises InputError if a line's cells are out of place.
        """
        body = [self._aligned(header, row) for row in body if not _CODE_FENCE.fullmatch(row.lone_text())]
        body = columns.without_dittos(header, body)
        header, column_notes = columns.choose_columns(header, body)
        judged_rows = rows.judge(header, body, self._page_titles)
        is_in_groups = is_one_of_several or any(judged.kind is RowKind.GROUP for judged in judged_rows)
        section = _Section(heading=title if is_in_groups else "")
        for judged in judged_rows:
            if judged.kind in (RowKind.GROUP, RowKind.OTHERS, RowKind.SUMMARY):
                section = _Section(judged.kind, judged.text)
                self._note(judged.row, f"is a heading, not a trainee: {judged.row.quoted()}.")
            elif judged.kind is RowKind.REMARK:
                self._note(judged.row, f"names no trainee, and is left out: {judged.row.quoted()}.")
            else:
                if _ends_section(section, judged, header):
                    section = _Section()
                section.is_empty = False
                self._add_people(header, judged, section)
        self.notes += column_notes

    def _aligned(self, header: Header, row: SheetRow) -> SheetRow:
        """Returns a text file's line with its cells under their headings. Raises InputError if that is uncertain."""
        if not self._sheet.is_text_file:
            return row
        place, width = f"line {row.number}", len(header.row.cells)
        for column, lines in row.lines.items():
            if all(len(re.split("[,;\t|]", line)) < width for line in lines[1:]):
                continue
            if header.reads(column):
                raise InputError(place, "has a quotation mark that is not closed")
            self._note(row, "has a cell of several lines. If its quotation mark is a slip, those lines were missed.")
        if not any(row.cells[width:]):
            return row
        first = row.filled()[0]
        if width > 1 and not phrases.is_remark(first) and not phrases.is_sentence(first):
            raise InputError(place, "has more cells than the header; put a name with a comma in quotes")
        return SheetRow(row.number, [", ".join(row.filled())], row.after_gap)

    def _add_people(self, header: Header, judged: JudgedRow, section: _Section) -> None:
        """Adds the person in a row, or each of the people if the row names several."""
        parts, note = shared_cells.split_row(header, judged.row)
        self._people_count += len(parts)
        cells.check_length(self._people_count)
        if note and section.kind is RowKind.GROUP:
            self._note(judged.row, note)
        if len(parts) == 1:
            self._add_person(header, judged, section)
            return
        for row in parts:
            self._add_person(header, JudgedRow(row, RowKind.PERSON, header.name_in(row)), section)

    def _add_person(self, header: Header, judged: JudgedRow, section: _Section) -> None:
        parsed = names.parse(judged.text, has_original_name=header.has_original_names())
        row, name = judged.row, parsed.name
        firm, role = header.value(row, ColumnKind.FIRM), header.value(row, ColumnKind.ROLE)
        crd = header.value(row, ColumnKind.CRD)
        if reason := _why_no_trainee(name, role or phrases.bracketed_role(judged.text), crd, section):
            self._note(row, f'{reason}, and is left out: "{judged.text[:80]}".')
            return
        if status := next(filter(phrases.is_out_of_class, header.statuses(row)), ""):
            self._note(row, f'has the status "{status}", and is left out: "{name[:80]}".')
            return
        try:
            checked(Person(name, "", firm))
        except InputError as error:
            self._note(row, f"is left out. {error}")
            return
        if parsed.doubt and judged.kind is not RowKind.NAME_ALONE:
            self._note(row, parsed.doubt)
        cohort = header.value(row, ColumnKind.COHORT) or phrases.cohort_in(section.heading)
        person = Person(name, self._crd(header, row, name), firm, cohort[:LONGEST_FIRM])
        email = header.value(row, ColumnKind.EMAIL).casefold()
        mention = Mention(person, row.number, email, header.value(row, ColumnKind.ID), parsed.other_name)
        if repeat := self._repeats.note_if_repeat(mention):
            self._note(row, repeat)
            return
        self.trainees.append(person)
        self.addresses.append(email)
        if likeness := self._repeats.add(mention):
            self._note(row, likeness)
        if judged.kind is RowKind.NAME_ALONE:
            self._note(row, f'has only "{name}", which is read as a trainee\'s name.')
        if phrases.is_host(judged.text, role):
            self._note(row, f"is a host of the meeting, {name}, who is read as a trainee.")

    def _crd(self, header: Header, row: SheetRow, name: str) -> str:
        try:
            return crd_number(header.value(row, ColumnKind.CRD))
        except InputError as error:
            self.notes.append(f"{self._sheet.unit} {row.number}: {error}. {name} is read without one.")
            return ""

    def _note(self, row: SheetRow, words: str) -> None:
        self.notes.append(f"{self._sheet.unit} {row.number} {words}")


def _ends_section(section: _Section, person: JudgedRow, header: Header) -> bool:
    """Whether a person's row shows that the trainees resume after a list of non-trainees, or after a summary."""
    if section.kind is RowKind.OTHERS:
        return person.row.after_gap and not section.is_empty
    if section.kind is RowKind.SUMMARY:
        has_firm_or_address = header.value(person.row, ColumnKind.FIRM) or header.value(person.row, ColumnKind.EMAIL)
        return person.is_identified and bool(has_firm_or_address)
    return False


def _why_no_trainee(name: str, role: str, crd: str, section: _Section) -> str:
    """Returns why a row is not a trainee's, as part of a note, or "" if it is a trainee's."""
    if section.kind is not RowKind.GROUP:
        return f'is under "{section.heading[:60]}"'
    if phrases.is_placeholder(name) or not phrases.has_letters(name):
        return "has a placeholder for a name"
    if phrases.is_staff_role(role):
        return f'has the role "{role[:60]}"'
    if phrases.is_test_account(name) and not crd:
        return "is a test account"
    if phrases.is_bot_or_phone(name) and not crd:
        return "is a program or a telephone"
    return ""
