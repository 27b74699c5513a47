"""Splits a sheet whose tables stand side by side into bands of columns."""

from itertools import pairwise

from msgspec import structs

from floorsim.files.errors import InputError
from floorsim.records.rosters.headings import ColumnKind, Header, column_kind, header_of
from floorsim.records.rosters.sheets.cells import MOST_COLUMNS, SheetRow

_MOST_BANDS = 20
_NAME_PARTS = {ColumnKind.NAME, ColumnKind.FIRST, ColumnKind.LAST}


def split_bands(rows: list[SheetRow]) -> list[list[SheetRow]]:
    """Returns the rows of each band of columns that has tables of its own, from left to right. Raises InputError."""
    headers = [header for row in rows if (header := header_of(row)).names_people()]
    if not headers:
        return [_band(rows, 0, MOST_COLUMNS)]
    fullest = max(headers, key=lambda header: (len(header.details()), len(header.columns)))
    cuts = sorted({0, MOST_COLUMNS, *_cuts_at_gaps(rows, fullest), *_cuts_at_repeats(fullest)})
    if len(cuts) - 1 > _MOST_BANDS:
        raise InputError("", f"has more than {_MOST_BANDS} tables side by side")
    return [band for start, end in pairwise(cuts) if (band := _band(rows, start, end))]


def _cuts_at_gaps(rows: list[SheetRow], header: Header) -> list[int]:
    """Returns the columns at which a new table begins after an empty column. Other gaps are within one table."""
    used = {column for row in rows if row.number >= header.row.number for column, text in enumerate(row.cells) if text}
    starts = sorted(column for column in used if column - 1 not in used)
    cuts: list[int] = []
    for start, end in pairwise([*starts[1:], MOST_COLUMNS]):
        left_start = cuts[-1] if cuts else 0
        if _is_another_table(rows, header, left_start, start, end):
            cuts.append(start)
    return cuts


def _is_another_table(rows: list[SheetRow], header: Header, left_start: int, start: int, end: int) -> bool:
    """Whether the columns from `start` to `end` are a table apart from those from `left_start` to `start`."""
    left, right = header.row.cells[left_start:start], header.row.cells[start:end]
    left_kinds = {column_kind(cell) for cell in left} - {None}
    right_kinds = {column_kind(cell) for cell in right} - {None}
    if not any(right) or left_kinds & right_kinds & _NAME_PARTS:
        return True
    if not (_has_two_cells(left) and _has_two_cells(right)):
        return False
    if not left_kinds or not right_kinds or left_kinds & right_kinds:
        return True
    if right_kinds & {ColumnKind.CRD, ColumnKind.EMAIL} and not right_kinds & _NAME_PARTS:
        return False
    return _last_full_row(rows, left_start, start) != _last_full_row(rows, start, end)


def _last_full_row(rows: list[SheetRow], start: int, end: int) -> int:
    """Returns the number of the last row with two filled cells between the columns. A footer has only one."""
    return next(row.number for row in reversed(rows) if _has_two_cells(row.cells[start:end]))


def _has_two_cells(cells: list[str]) -> bool:
    return len(cells) - cells.count("") >= 2


def _cuts_at_repeats(header: Header) -> list[int]:
    """Returns the columns at which the headings begin again with no gap, as in "Name, CRD, Name, CRD"."""
    columns = header.columns
    names = columns.get(ColumnKind.NAME) or min(columns[ColumnKind.FIRST], columns[ColumnKind.LAST])
    cuts: list[int] = []
    for earlier, later in pairwise(names):
        if later > earlier + 1 and header.row.cell(earlier + 1) == header.row.cell(later + 1):
            period = later - earlier
            cuts.append(header.row.first_column() + period * (len(cuts) + 1))
    return cuts


def _band(rows: list[SheetRow], start: int, end: int) -> list[SheetRow]:
    """Returns the rows with only the cells from `start` to `end`, which stay in their columns."""
    band: list[SheetRow] = []
    skipped = False
    for row in rows:
        cells = row.cells[start:end]
        if any(cells):
            band.append(SheetRow(row.number, [""] * start + cells, row.after_gap or skipped, row.lines))
        skipped = not any(cells)
    is_double_spaced = len(band) > 2 and all(row.after_gap for row in band[1:])
    return [structs.replace(row, after_gap=False) for row in band] if is_double_spaced else band
