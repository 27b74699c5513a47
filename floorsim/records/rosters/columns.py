"""Chooses which column is read where several have the same kind of heading, and fills in ditto marks."""

from msgspec import structs

from floorsim.records.rosters.headings import ColumnKind, Header
from floorsim.records.rosters.sheets.cells import SheetRow, column_letter

_DITTO = {'"', "''", "”", "〃", "ditto", "same", "same as above", "as above"}


def choose_columns(header: Header, rows: list[SheetRow]) -> tuple[Header, list[str]]:
    """Returns the header with at most one column of CRD numbers, and notes on what was chosen or is missing."""
    columns = dict(header.columns)
    crd_column, notes = _crd_column(header, rows)
    columns.pop(ColumnKind.CRD, None)
    if crd_column is not None:
        columns[ColumnKind.CRD] = [crd_column]
    for kind in (ColumnKind.NAME, ColumnKind.FIRST, ColumnKind.LAST, ColumnKind.FIRM, ColumnKind.COHORT):
        if others := _distinct_columns(columns.get(kind, []), rows)[1:]:
            read = _describe_columns(header, [columns[kind][0]])
            notes.append(f"The {kind.value} is read from {read}, and not from {_describe_columns(header, others)}.")
    return Header(header.row, columns), notes + _notes_on_missing(header)


def without_dittos(header: Header, rows: list[SheetRow]) -> list[SheetRow]:
    """Returns the rows with each ditto mark replaced by the firm or cohort above it."""
    repeatable = {header.column(ColumnKind.FIRM), header.column(ColumnKind.COHORT)}
    filled: list[SheetRow] = []
    for row in rows:
        cells = [
            filled[-1].cell(column) if filled and column in repeatable and cell.casefold() in _DITTO else cell
            for column, cell in enumerate(row.cells)
        ]
        filled.append(structs.replace(row, cells=cells))
    return filled


def _crd_column(header: Header, rows: list[SheetRow]) -> tuple[int | None, list[str]]:
    """Chooses the column of individuals' CRD numbers. A firm's number on a trainee's record is worse than none."""
    choices = _distinct_columns(header.columns.get(ColumnKind.CRD, []), rows)
    firm_columns = [column for column in choices if _holds_firms_numbers(column, header, rows, alone=len(choices) == 1)]
    notes = []
    if firm_columns:
        notes.append(f"Not read: {_describe_columns(header, firm_columns)}, where everyone at a firm has one number.")
    choices = [column for column in choices if column not in firm_columns]
    if len(choices) < 2:
        return (choices[0] if choices else None), notes
    doubt = f"The individual's CRD number could be in {_describe_columns(header, choices, 'or')}."

    after_name = [column for column in choices if _follows_name(column, header)]
    if len(after_name) == 1:
        read = f"Column {column_letter(after_name[0])} is read, since it follows the name and not the firm."
        return after_name[0], [*notes, f"{doubt} {read}"]
    return None, [*notes, f'{doubt} None is read. Head the right one "Individual CRD".']


def _follows_name(column: int, header: Header) -> bool:
    """Whether the nearest column of names or firms to the left of `column` is one of names."""
    owners = [(header.column(kind), kind) for kind in (ColumnKind.NAME, ColumnKind.LAST, ColumnKind.FIRM)]
    on_left = {place: kind for place, kind in owners if place is not None and place < column}
    return bool(on_left) and on_left[max(on_left)] is not ColumnKind.FIRM


def _holds_firms_numbers(column: int, header: Header, rows: list[SheetRow], *, alone: bool) -> bool:
    """Whether colleagues all share a number. If the column is `alone`, one shared number could be a typing error."""
    numbers_by_firm: dict[str, set[str]] = {}
    holders: set[tuple[str, str]] = set()
    for row in rows:
        number, firm = row.cell(column), header.value(row, ColumnKind.FIRM)
        if number.isdigit() and (firm or not alone):
            numbers_by_firm.setdefault(firm or number, set()).add(number)
            holders.add((header.name_in(row).casefold(), number))
    repeat_count = len(holders) - len({number for _, number in holders})
    return repeat_count >= (2 if alone else 1) and all(len(numbers) == 1 for numbers in numbers_by_firm.values())


def _distinct_columns(columns: list[int], rows: list[SheetRow]) -> list[int]:
    """Returns the columns, less any whose cells only copy those of an earlier one."""
    first_by_content: dict[tuple[str, ...], int] = {}
    for column in columns:
        first_by_content.setdefault(tuple(row.cell(column) for row in rows), column)
    return list(first_by_content.values())


def _notes_on_missing(header: Header) -> list[str]:
    """Lists the unread columns in a note if there is no CRD or firm column, since one of them may be it."""
    missing = [
        word for kind, word in ((ColumnKind.CRD, "CRD"), (ColumnKind.FIRM, "Firm")) if kind not in header.columns
    ]
    read = {columns[0] for columns in header.columns.values()}
    unread = [f'"{cell[:30]}"' for column, cell in enumerate(header.row.cells) if cell and column not in read]
    if not missing or not unread:
        return []
    headings = " or ".join(f'"{word}"' for word in missing)
    return [f"No column is headed {headings}. Not read: {', '.join(unread[:10])}."]


def _describe_columns(header: Header, columns: list[int], conjunction: str = "and") -> str:
    names = (f'column {column_letter(column)} ("{header.row.cell(column)[:30]}")' for column in columns)
    return f" {conjunction} ".join(names)
