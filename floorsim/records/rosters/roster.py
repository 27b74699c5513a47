"""Reads a class list from a CSV or XLSX file."""

import re
from pathlib import Path

from msgspec import Struct

from floorsim.files.errors import InputError
from floorsim.records.identity.person import Person
from floorsim.records.rosters import phrases, tables
from floorsim.records.rosters.class_list import ClassList
from floorsim.records.rosters.sheets import cells, sheet_files
from floorsim.records.rosters.sheets.cells import SheetCells, SheetRow
from floorsim.records.rosters.tables import FoundTable

_MOST_QUOTED = 20  # rows of a table that is left out
_LONGEST_TITLE = 2  # rows; a title above the table is left out without a note


class Roster(Struct, frozen=True):
    trainees: tuple[Person, ...]
    notes: tuple[str, ...]  # on whatever was left out or is doubtful
    addresses: tuple[str, ...] = ()  # each trainee's e-mail address or ""; empty if the file gives none


class _SheetTables(Struct, frozen=True):
    """A sheet in which at least one table has a column of names."""

    sheet: SheetCells
    tables: list[FoundTable]
    main: FoundTable  # the likeliest class list among them

    def likelihood(self) -> tuple[int, ...]:
        """Returns a sort key that is greater for a sheet that is more likely to hold the class list."""
        has_names, is_of_trainees, *rest = self.main.likelihood()
        return has_names, is_of_trainees and not phrases.is_non_trainee_title(self.sheet.title), *rest


def read(path: Path) -> Roster:
    """Reads the trainees from the file's likeliest sheet. Raises InputError, whose message does not name the file."""
    sheets = sheet_files.sheets_in(path)
    with_names = [found for sheet in sheets if (found := _find_tables(sheet))]
    visible = [each for each in with_names if not each.sheet.hidden]
    if not visible:
        raise InputError("", _why_no_names(sheets))
    best = max(visible, key=_SheetTables.likelihood)
    class_list = _read_tables(best)
    notes = [*_notes_on_unread_sheets(best.sheet, sheets, [each.sheet for each in with_names]), *class_list.notes]
    if not class_list.trainees:
        raise InputError("", " ".join(["has a header and no trainees.", *notes[:3]]))
    addresses = tuple(class_list.addresses) if any(class_list.addresses) else ()
    return Roster(tuple(class_list.trainees), tuple(dict.fromkeys(notes)), addresses)


def _find_tables(sheet: SheetCells) -> _SheetTables | None:
    """Finds the tables of a sheet. Returns None if none of them has a column of names."""
    found = tables.tables_in(sheet.rows)
    main = max(found, key=FoundTable.likelihood, default=None)
    return _SheetTables(sheet, found, main) if main and main.likelihood() else None


def _read_tables(found: _SheetTables) -> ClassList:
    """Reads the main table and those that continue it, with a note on each table that is left out."""
    unit = found.sheet.unit
    is_read = [table is found.main or tables.continues(table, found.main) for table in found.tables]
    read_tables = [table for table, chosen in zip(found.tables, is_read, strict=True) if chosen]
    cells.check_length(sum(len(table.rows) for table in read_tables))
    class_list = ClassList(found.sheet, tables.page_titles(found.tables))
    group_titles = tables.group_titles(read_tables)
    names_read = {name for table in read_tables for name in table.names}
    has_only_title = _is_only_a_title(found.tables[: is_read.index(True)], read_tables[0])
    for table, chosen in zip(found.tables, is_read, strict=True):
        if chosen and table.header:
            if table is not read_tables[0]:
                class_list.notes.append(_note_on_further_table(table, unit))
            title = table.title if table.title in group_titles else ""
            class_list.add_table(table.header, table.rows, title, is_one_of_several=len(read_tables) > 1)
            has_only_title = False
        elif not has_only_title:
            class_list.notes.append(_note_on_unread_table(table, unit, names_read))
    return class_list


def _is_only_a_title(before: list[FoundTable], first: FoundTable) -> bool:
    """Whether what comes before the first table that is read is too little to be a summary or to name anyone."""
    rows = [row for table in before for row in table.all_rows()]
    top = first.all_rows()[0].number
    is_above = all(row.number < top for row in rows)
    has_figures = any(cell.isdigit() or "@" in cell for row in rows for cell in row.cells)
    has_people = any(table.names and table.is_surely_headed() for table in before)
    is_summary = sum(len(row.filled()) > 1 for row in rows) > 1
    return len(rows) <= _LONGEST_TITLE and is_above and not (has_figures or has_people or is_summary)


def _note_on_further_table(table: FoundTable, unit: str) -> str:
    top = table.all_rows()[0]
    column = cells.column_letter(top.first_column())
    quoted = ", ".join(row.quoted() for row in table.titles or [top])
    return f"Another table begins at {unit.lower()} {top.number}, column {column}, and is read too: {quoted}."


def _note_on_unread_table(table: FoundTable, unit: str, names_read: set[str]) -> str:
    rows = table.all_rows()
    first, last = rows[0].number, rows[-1].number
    place = f"{unit} {first}" if first == last else f"{unit}s {first} to {last}"
    if column := min(row.first_column() for row in rows):
        place += f", from column {cells.column_letter(column)}"
    if table.names and names_read.issuperset(table.names):
        return f"{place}: left out, as another table of the same names: {rows[0].quoted()}."
    quotes = [_quoted(row, table) for row in rows]
    more = f" and {len(quotes) - _MOST_QUOTED:,} more" if len(quotes) > _MOST_QUOTED else ""
    return f"{place}: left out, as no part of the class list: {', '.join(quotes[:_MOST_QUOTED])}{more}."


def _quoted(row: SheetRow, table: FoundTable) -> str:
    """Quotes the start of a row, or the person's name if the start does not reach it."""
    name = table.header.name_in(row) if table.header and row.number > table.header.row.number else ""
    return row.quoted() if name in row.quoted() else f'"{name[:80]}"'


def _notes_on_unread_sheets(
    read_sheet: SheetCells, sheets: list[SheetCells], with_names: list[SheetCells]
) -> list[str]:
    """Returns notes on the other sheets that may list people: those with a column of names, or with a table."""
    titles_with_names = {sheet.title for sheet in with_names}
    notes = []
    for sheet in sheets:
        has_table = any(len(row.filled()) > 1 for row in sheet.rows) or len(sheet.rows) > _LONGEST_TITLE
        if sheet.title != read_sheet.title and (sheet.title in titles_with_names or (has_table and not sheet.hidden)):
            other = f'the hidden sheet "{sheet.title}"' if sheet.hidden else f'"{sheet.title}"'
            notes.append(f'Read the sheet "{read_sheet.title}", and not {other}.')
    return notes


def _why_no_names(sheets: list[SheetCells]) -> str:
    first = next((sheet.rows[0] for sheet in sheets if sheet.rows and not sheet.hidden), None)
    if first is None:
        return "is empty"
    begins = ", ".join(first.filled())[:80]
    advice = "put a row above the names with Name, CRD and Firm"
    if not re.search("[ -~]{2}", begins):  # one stray byte can make ASCII look like Chinese in UTF-16
        return f"has no column of names, or is damaged; {advice}, and save it again as .xlsx or .csv"
    return f'has no column of names. It begins "{begins}"; {advice}'
