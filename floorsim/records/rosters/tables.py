"""Finds the tables of a sheet, and which of them list the class."""

import re
from functools import cached_property

from msgspec import Struct

from floorsim.records.identity.person import BLANK
from floorsim.records.rosters import headings, phrases, side_by_side
from floorsim.records.rosters.headings import Header, Meaning, header_of, is_heading, meaning_of
from floorsim.records.rosters.sheets.cells import SheetRow

_MOST_TITLE_ROWS = 3
_DATA = re.compile(r"^\W*\d|@")
_NO_CRD_YET = re.compile(r"appl|await|pend|\bno|yet|request|progress|missing|same|see |new|tbc", re.IGNORECASE)


class FoundTable(Struct, dict=True):
    """A header and the rows under it. Whatever is above a sheet's first header is a table with none."""

    titles: list[SheetRow]
    header: Header | None
    rows: list[SheetRow]

    @property
    def title(self) -> str:
        return self.titles[-1].lone_text() if self.titles else ""

    def all_rows(self) -> list[SheetRow]:
        return [*self.titles, *([self.header.row] if self.header else []), *self.rows]

    @cached_property
    def names(self) -> list[str]:
        """Its column of names. It is empty if there is none, or if "Trainees" heads a column of counts."""
        if self.header is None or not self.header.names_people():
            return []
        cells = [self.header.name_in(row) for row in self.rows]
        names = [cell for cell in cells if phrases.has_letters(cell)]
        counts = [cell for cell in cells if cell.isdigit() and len(cell) < 5]
        return names if len(names) > len(counts) or _says_name(self.header) else []

    @cached_property
    def name_words(self) -> set[frozenset[str]]:
        """Its names, in a form that is the same for "Lee, Ann" and "Ann Lee"."""
        return {frozenset(re.findall(r"\w+", name.casefold())) for name in self.names}

    def merit(self) -> tuple[int, ...]:
        """Greater for a table that is more likely the class list. It is empty if no column is headed as names."""
        if self.header is None or not self.header.names_people():
            return ()
        cells = self.header.row.filled()
        is_sure = sum(map(is_heading, cells)) > 1 or (len(cells) == 1 and _says_name(self.header))
        if len(cells) == 2 and cells[1].casefold() in ("count", "total", "value"):  # a summary
            is_sure = False
        return bool(self.names), not phrases.is_title_of_others(self.title), len(self.header.details()), is_sure


def tables_in(rows: list[SheetRow]) -> list[FoundTable]:
    """From left to right, and then from top to bottom."""
    return [table for band in side_by_side.parted(_with_headers_spelt_out(rows)) for table in _stacked(band)]


def continues(table: FoundTable, main: FoundTable) -> bool:
    """Whether a table lists more of the class that the main one does."""
    if table.header is None or main.header is None or not table.names or phrases.is_title_of_others(table.title):
        return False
    has_same_headings = table.header.row.filled() == main.header.row.filled()
    if has_same_headings or Meaning.CRD in table.header.columns:
        return True
    is_titled_as_trainees = phrases.is_group(table.title) or phrases.heads_trainees(table.title)
    has_only_new_names = _says_name(table.header) and main.name_words.isdisjoint(table.name_words)
    return is_titled_as_trainees and (has_only_new_names or table.header.details() == main.header.details())


def page_titles(tables: list[FoundTable]) -> set[tuple[str, ...]]:
    """The cells of each row above the first header, which a printed report repeats on every page."""
    rows: list[SheetRow] = []
    for table in tables:
        rows += table.titles
        if table.header:
            break
        rows += table.rows
    return {tuple(row.filled()) for row in rows}


def group_titles(tables: list[FoundTable]) -> set[str]:
    """The titles that can name a group. If each of several tables has one of its own, any words do."""
    titles = {table.title for table in tables}
    if len(tables) > 1 and len(titles) == 1:  # the title of every printed page
        return set()
    is_each_a_name = all(title and not phrases.is_remark(title) and not phrases.is_sentence(title) for title in titles)
    if is_each_a_name and len(titles) == len(tables) > 1:
        return titles
    return set(filter(phrases.could_name_cohort, titles))


def _with_headers_spelt_out(rows: list[SheetRow]) -> list[SheetRow]:
    spelt = rows[:1]
    for row in rows[1:]:
        if joined := headings.with_upper_headings(spelt[-1], row):
            spelt[-1] = joined
        else:
            spelt.append(row)
    return spelt


def _stacked(rows: list[SheetRow]) -> list[FoundTable]:
    tables = [FoundTable([], None, [])]
    for row in rows:
        current, header = tables[-1], header_of(row)
        titles = _titles_at_end(current)
        is_repeat = current.header is not None and current.header.is_repeated_by(row)
        if is_repeat and not titles:  # as at the top of each printed page
            continue
        if is_repeat or _is_header(header, current, set_apart=row.after_gap or bool(titles)):
            del current.rows[len(current.rows) - len(titles) :]
            tables.append(FoundTable(titles, header, []))
        else:
            current.rows.append(row)
    for table in tables:
        if table.header:
            table.header = headings.without_empty_columns(table.header, table.rows)
    return [table for table in tables if table.all_rows()]


def _titles_at_end(table: FoundTable) -> list[SheetRow]:
    """The last rows of a table, if they would be the title of a header that came next."""
    if not table.rows or not (last := table.rows[-1].lone_text()):
        return []
    is_worded_as_title = phrases.is_group(last) or phrases.heads_others(last) or phrases.is_group_if_alone(last)
    if is_worded_as_title or table.header is None:
        return table.rows[-1:]
    if len(table.header.row.filled()) == 1:  # every row is alone in a list of names
        return []
    for count, row in enumerate(reversed(table.rows[-_MOST_TITLE_ROWS:]), 1):
        if not row.lone_text():
            break
        if row.after_gap:
            return table.rows[-count:]
    return []


def _is_header(header: Header, current: FoundTable, *, set_apart: bool) -> bool:
    above = current.header
    if above is None:
        return header.names_people()
    if meaning_of(above.value(header.row, Meaning.ROLE)) and not _says_name(header):  # the role "Student"
        return False
    if not above.names_people():
        return header.names_people() and (set_apart or _says_name(header) or len(header.columns) > 1)
    if header.names_people():
        is_under_a_title = not _says_name(above) and len(above.columns) == 1  # such as "Trainees"
        return _is_header_of_people(header, above, set_apart=set_apart or is_under_a_title)
    return _is_other_header(header.row, above, set_apart=set_apart)


def _is_header_of_people(header: Header, above: Header, *, set_apart: bool) -> bool:
    """A row can have "Student" or "Attendee" in it and still be a person's, in the table above."""
    row, name = header.row, above.name_in(header.row)
    stands_for_no_one = not phrases.has_letters(name) or is_heading(name)
    has_data = any(_DATA.search(cell) for cell in row.cells)
    if not stands_for_no_one:
        return _says_name(header) and len(header.columns) > 1
    if _DATA.search(above.value(row, Meaning.CRD)) and len(header.columns) == 1:
        return False
    if _says_name(header) or header.details():
        return True
    if len(row.filled()) == 1:  # "Trainees" under a header is the heading of a group
        return len(above.row.filled()) == 1 and not _says_name(above)
    return meaning_of(name) is not None and (len(header.columns) > 1 or (set_apart and not has_data))


def _is_other_header(row: SheetRow, above: Header, *, set_apart: bool) -> bool:
    """Whether it heads a table of rooms, firms or anything else but people."""
    cells = row.filled()
    if len(set(cells)) < 2 or any(_DATA.search(cell) for cell in cells):
        return False
    is_name_in_parts = sorted(above.name_in(row).split()) == sorted(cells)
    if all(map(is_heading, cells)) and (set_apart or not is_name_in_parts):
        return True
    if not set_apart or (len(cells) == 2 and phrases.is_group_label(cells[0])):
        return False
    name, crd = above.name_in(row), row.cell(above.column(Meaning.CRD))
    has_word_for_crd = phrases.has_letters(crd) and not BLANK.fullmatch(crd) and not _NO_CRD_YET.search(crd)
    if has_word_for_crd and not any(letter.isdigit() for letter in crd):
        return is_heading(crd) or is_heading(name) or len(name.split()) < 2
    return is_heading(name) and sum(map(is_heading, cells)) > 1


def _says_name(header: Header) -> bool:
    """Whether its names are headed with that word, and not just as "Student", which can also be a role or a title."""
    if {Meaning.FIRST, Meaning.LAST} <= header.columns.keys():
        return True
    return "name" in header.row.cell(header.column(Meaning.NAME)).casefold()
