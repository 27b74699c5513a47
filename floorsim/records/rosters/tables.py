"""Finds the tables of a sheet, and which of them list the class."""

import re
from functools import cached_property

from msgspec import Struct

from floorsim.records.identity.person import BLANK
from floorsim.records.rosters import headings, phrases, side_by_side
from floorsim.records.rosters.headings import ColumnKind, Header, column_kind, header_of, is_heading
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
        """The table's column of names. It is empty if there is none, or if "Trainees" heads a column of counts."""
        if self.header is None or not self.header.names_people():
            return []
        cells = [self.header.name_in(row) for row in self.rows]
        names = [cell for cell in cells if phrases.has_letters(cell)]
        counts = [cell for cell in cells if cell.isdigit() and len(cell) < 5]
        return names if len(names) > len(counts) or _says_name(self.header) else []

    @cached_property
    def name_words(self) -> set[frozenset[str]]:
        """The table's names, in a form that is the same for "Lee, Ann" and "Ann Lee"."""
        return {frozenset(re.findall(r"\w+", name.casefold())) for name in self.names}

    def likelihood(self) -> tuple[int, ...]:
        """Returns a sort key that is greater for a likelier class list, and empty if no column is headed as names."""
        if self.header is None or not self.header.names_people():
            return ()
        is_of_trainees = not phrases.is_non_trainee_title(self.title)
        return bool(self.names), is_of_trainees, len(self.header.details()), self.is_surely_headed()

    def is_surely_headed(self) -> bool:
        """Whether the header is plainly a row of headings, and not a line of a summary such as "Trainees, Count"."""
        if self.header is None:
            return False
        cells = self.header.row.filled()
        if len(cells) == 2 and cells[1].casefold() in ("count", "total", "value"):
            return False
        return sum(map(is_heading, cells)) > 1 or (len(cells) == 1 and _says_name(self.header))


def tables_in(rows: list[SheetRow]) -> list[FoundTable]:
    """Finds the tables among a sheet's rows, from left to right and then from top to bottom."""
    return [table for band in side_by_side.split_bands(_join_two_row_headers(rows)) for table in _stacked_tables(band)]


def continues(table: FoundTable, main: FoundTable) -> bool:
    """Whether a table lists more members of the main table's class."""
    if table.header is None or main.header is None or not table.names or phrases.is_non_trainee_title(table.title):
        return False
    has_same_headings = table.header.row.filled() == main.header.row.filled()
    if has_same_headings or ColumnKind.CRD in table.header.columns:
        return True
    is_titled_as_trainees = phrases.is_group(table.title) or phrases.heads_trainees(table.title)
    has_only_new_names = _says_name(table.header) and main.name_words.isdisjoint(table.name_words)
    return is_titled_as_trainees and (has_only_new_names or table.header.details() == main.header.details())


def page_titles(tables: list[FoundTable]) -> set[tuple[str, ...]]:
    """Returns the cells of each row above the first header, which a printed report repeats on every page."""
    rows: list[SheetRow] = []
    for table in tables:
        rows += table.titles
        if table.header:
            break
        rows += table.rows
    return {tuple(row.filled()) for row in rows}


def group_titles(tables: list[FoundTable]) -> set[str]:
    """Returns the titles that can name a group. Any wording will do if each of several tables has its own title."""
    titles = {table.title for table in tables}
    if len(tables) > 1 and len(titles) == 1:  # the title of every printed page
        return set()
    is_each_a_name = all(title and not phrases.is_remark(title) and not phrases.is_sentence(title) for title in titles)
    if is_each_a_name and len(titles) == len(tables) > 1:
        return titles
    return set(filter(phrases.could_name_cohort, titles))


def _join_two_row_headers(rows: list[SheetRow]) -> list[SheetRow]:
    result: list[SheetRow] = []
    for row in rows:
        if result and (joined := headings.join_header_rows(result[-1], row)):
            result[-1] = joined
        else:
            result.append(row)
    return result


def _stacked_tables(rows: list[SheetRow]) -> list[FoundTable]:
    """Splits one band of columns into the tables that stand one above another."""
    tables = [FoundTable([], None, [])]
    for row in rows:
        current = tables[-1]
        header = header_of(row)
        titles = _titles_at_end(current)
        is_repeat = current.header is not None and current.header.is_repeated_by(row)
        if is_repeat and not titles:  # as at the top of each printed page
            continue
        if is_repeat or _begins_table(header, current, set_apart=row.after_gap or bool(titles)):
            del current.rows[len(current.rows) - len(titles) :]
            tables.append(FoundTable(titles, header, []))
        else:
            current.rows.append(row)
    for table in tables:
        if table.header:
            table.header = headings.without_empty_columns(table.header, table.rows)
    return [table for table in tables if table.all_rows()]


def _titles_at_end(table: FoundTable) -> list[SheetRow]:
    """Returns the last rows of a table if they would be the title of a header that came next."""
    if not table.rows or not (last := table.rows[-1].lone_text()):
        return []
    is_worded_as_title = phrases.is_group(last) or phrases.heads_non_trainees(last) or phrases.is_group_if_alone(last)
    if is_worded_as_title or table.header is None:
        return [table.rows[-1]]
    if len(table.header.row.filled()) == 1:  # every row is alone in a list of names
        return []
    for count, row in enumerate(reversed(table.rows[-_MOST_TITLE_ROWS:]), 1):
        if not row.lone_text():
            break
        if row.after_gap:
            return table.rows[-count:]
    return []


def _begins_table(header: Header, current: FoundTable, *, set_apart: bool) -> bool:
    """Whether a row, read as `header`, begins a new table instead of belonging to the current one."""
    above = current.header
    if above is None:
        return header.names_people()
    if column_kind(above.value(header.row, ColumnKind.ROLE)) and not _says_name(header):  # the role "Student"
        return False
    if not above.names_people():
        return header.names_people() and (set_apart or _says_name(header) or len(header.columns) > 1)
    if header.names_people():
        is_under_a_title = not _says_name(above) and len(above.columns) == 1  # such as "Trainees"
        return _is_header_of_people(header, above, set_apart=set_apart or is_under_a_title)
    return _is_other_header(header.row, above, set_apart=set_apart)


def _is_header_of_people(header: Header, above: Header, *, set_apart: bool) -> bool:
    """Whether a row heads a new table of people. A person's own row may also say "Student" or "Attendee"."""
    row = header.row
    name = above.name_in(row)
    has_data = any(_DATA.search(cell) for cell in row.cells)
    if phrases.has_letters(name) and not is_heading(name):
        return _says_name(header) and len(header.columns) > 1
    if _DATA.search(above.value(row, ColumnKind.CRD)) and len(header.columns) == 1:
        return False
    if _says_name(header) or header.details():
        return True
    if len(row.filled()) == 1:  # "Trainees" under a header is the heading of a group
        return len(above.row.filled()) == 1 and not _says_name(above)
    return column_kind(name) is not None and (len(header.columns) > 1 or (set_apart and not has_data))


def _is_other_header(row: SheetRow, above: Header, *, set_apart: bool) -> bool:
    """Whether a row heads a table of rooms, firms or anything else but people."""
    cells = row.filled()
    if len(set(cells)) < 2 or any(_DATA.search(cell) for cell in cells):
        return False
    is_name_in_parts = sorted(above.name_in(row).split()) == sorted(cells)
    if all(map(is_heading, cells)) and (set_apart or not is_name_in_parts):
        return True
    if not set_apart or (len(cells) == 2 and phrases.is_group_label(cells[0])):
        return False
    name = above.name_in(row)
    crd = row.cell(above.column(ColumnKind.CRD))
    has_word_for_crd = phrases.has_letters(crd) and not BLANK.fullmatch(crd) and not _NO_CRD_YET.search(crd)
    if has_word_for_crd and not phrases.has_digits(crd):
        return is_heading(crd) or is_heading(name) or len(name.split()) < 2
    return is_heading(name) and sum(map(is_heading, cells)) > 1


def _says_name(header: Header) -> bool:
    """Whether the names are headed with the word "name", and not just "Student", which can be a role or a title."""
    return header.has_first_and_last() or "name" in header.row.cell(header.column(ColumnKind.NAME)).casefold()
