"""Splits a row that has several people in one cell."""

import re

from floorsim.records.identity.person import tidy
from floorsim.records.rosters import phrases
from floorsim.records.rosters.headings import ColumnKind, Header
from floorsim.records.rosters.sheets.cells import SheetRow

_JOINING_WORD = re.compile(r" (?:and|[&+/]) (?![^(\[]*[)\]])")  # outside brackets
_IDENTIFIERS = (ColumnKind.CRD, ColumnKind.EMAIL, ColumnKind.ID)
_PERSONAL = (ColumnKind.MIDDLE, ColumnKind.SUFFIX, *_IDENTIFIERS)  # two people do not share these


def split_row(header: Header, row: SheetRow) -> tuple[list[SheetRow], str]:
    """Returns a row for each person, and a note, to follow "Row 3", if there are several people or may be."""
    names = _names_by_column(header, row)
    counts = {len(parts) for parts in names.values()}
    if max(counts) < 2:
        note = _doubt_note(header, row) if _may_be_two_with_comma(header.name_in(row)) else ""
        return [row], note
    if len(counts) > 1 or not _are_several_people(header, row, names):
        is_wrapped = len(counts) > 1 or _is_first_name_over_last(row, names)
        note = "" if is_wrapped else _doubt_note(header, row)
        return [row], note
    count = counts.pop()
    parts_by_column = dict(names)
    unread = []
    for kind in (*_PERSONAL, ColumnKind.FIRM, ColumnKind.COHORT, ColumnKind.ROLE):
        column = header.column(kind)
        if column is None or not header.value(row, kind):
            continue
        parts = _split_cell(row, column)
        if len(parts) == count:
            parts_by_column[column] = parts
        elif kind in _PERSONAL:
            parts_by_column[column] = [""] * count
            unread.append(f' It is not clear whose {kind.value} "{row.cell(column)[:60]}" is, so it is not read.')
    rows = [SheetRow(row.number, list(row.cells)) for _ in range(count)]
    for column, parts in parts_by_column.items():
        for person_row, part in zip(rows, parts, strict=True):
            person_row.cells[column] = part
    listed = ", ".join(f'"{header.name_in(each)}"' for each in rows)
    return rows, f"is read as {count} people: {listed}.{''.join(unread)}"


def _names_by_column(header: Header, row: SheetRow) -> dict[int, list[str]]:
    """Splits the cell of the whole name, or the cells of the first and last names. Returns the parts by column."""
    first, last = header.column(ColumnKind.FIRST), header.column(ColumnKind.LAST)
    if first is not None and last is not None and (row.cell(first) or row.cell(last)):
        return {first: _split_cell(row, first), last: _split_cell(row, last)}
    column = header.columns[ColumnKind.NAME][0]
    return {column: [name for part in _split_cell(row, column) for name in _split_names(part)]}


def _split_cell(row: SheetRow, column: int) -> list[str]:
    """Splits a cell at line breaks and semicolons."""
    lines = row.lines.get(column, [row.cell(column)])
    parts = (phrases.without_bullet(tidy(part)).strip(" ,") for line in lines for part in line.split(";"))
    return [part for part in parts if part]


def _split_names(text: str) -> list[str]:
    """Splits "Ann Lee and Bo Chan", or "Ann Lee, Bo Chan, Cy Fox". A single comma may just follow a surname."""
    joined = _JOINING_WORD.split(text)
    listed = [name.strip() for part in joined for name in part.split(",") if name.strip()]
    if len(listed) > 2 and all(map(phrases.is_full_name, listed)):
        return listed
    return joined


def _are_several_people(header: Header, row: SheetRow, names: dict[int, list[str]]) -> bool:
    """Whether the parts are people, and not one name that is wrapped or has something written under it."""
    column, parts = next(iter(names.items()))
    id_counts = {len(_split_cell(row, header.columns[kind][0])) for kind in _IDENTIFIERS if header.value(row, kind)}
    has_only_line_breaks = len(row.lines.get(column, [])) == len(parts)
    if has_only_line_breaks and id_counts == {1}:
        return False
    return len(names) > 1 or sum(map(phrases.is_full_name, parts)) > 1


def _is_first_name_over_last(row: SheetRow, names: dict[int, list[str]]) -> bool:
    column, parts = next(iter(names.items()))
    return len(names) == 1 and column in row.lines and len(parts) == len(row.cell(column).split()) == 2


def _may_be_two_with_comma(name: str) -> bool:
    return "," in name and all(phrases.is_full_name(part.strip()) for part in name.split(","))


def _doubt_note(header: Header, row: SheetRow) -> str:
    return f'may have more than one name, and is read as one person: "{header.name_in(row)[:80]}".'
