"""Settles which column is read where the headings leave a doubt, and what a ditto mark stands for."""

from msgspec import structs

from floorsim.records.rosters.headings import Header, Meaning
from floorsim.records.rosters.sheets.cells import SheetRow, column_letter

_DITTO = {'"', "''", "”", "〃", "ditto", "same", "same as above", "as above"}


def settled(header: Header, rows: list[SheetRow]) -> tuple[Header, list[str]]:
    """The header with at most one column of CRD numbers, and notes on whatever was chosen or is missing."""
    columns = dict(header.columns)
    crd_column, notes = _crd_column(header, rows)
    columns.pop(Meaning.CRD, None)
    if crd_column is not None:
        columns[Meaning.CRD] = [crd_column]
    for meaning in (Meaning.NAME, Meaning.FIRST, Meaning.LAST, Meaning.FIRM, Meaning.COHORT):
        if rivals := _differing(columns.get(meaning, []), rows)[1:]:
            read = _named(header, columns[meaning][:1])
            notes.append(f"The {meaning.value} is read from {read}, and not from {_named(header, rivals)}.")
    return Header(header.row, columns), notes + _missing(header)


def without_dittos(header: Header, rows: list[SheetRow]) -> list[SheetRow]:
    """The rows with the firm or cohort from above in place of each ditto mark."""
    repeatable = {header.column(Meaning.FIRM), header.column(Meaning.COHORT)}
    spelt = rows[:1]
    for row in rows[1:]:
        cells = [
            spelt[-1].cell(column) if column in repeatable and cell.casefold() in _DITTO else cell
            for column, cell in enumerate(row.cells)
        ]
        spelt.append(structs.replace(row, cells=cells))
    return spelt


def _crd_column(header: Header, rows: list[SheetRow]) -> tuple[int | None, list[str]]:
    """The column of individuals' numbers. A firm's number on a trainee's record is worse than none."""
    choices = _differing(header.columns.get(Meaning.CRD, []), rows)
    firms = [column for column in choices if _holds_firms_numbers(column, header, rows, alone=len(choices) == 1)]
    notes = [f"Not read: {_named(header, firms)}, where everyone at a firm has one number."] if firms else []
    choices = [column for column in choices if column not in firms]
    if len(choices) < 2:
        return (choices[0] if choices else None), notes
    doubt = f"The individual's CRD number could be in {_named(header, choices, 'or')}."
    advice = 'Head the right one "Individual CRD".'
    after_name = [column for column in choices if _follows_name(column, header)]
    if len(after_name) == 1:
        read = f"Column {column_letter(after_name[0])} is read, since it follows the name and not the firm."
        return after_name[0], [*notes, f"{doubt} {read}"]
    return None, [*notes, f"{doubt} None is read. {advice}"]


def _follows_name(column: int, header: Header) -> bool:
    """Whether the name, and not the firm, is the nearer of the two on its left."""
    owners = [(header.column(meaning), meaning) for meaning in (Meaning.NAME, Meaning.LAST, Meaning.FIRM)]
    on_left = {place: meaning for place, meaning in owners if place is not None and place < column}
    return bool(on_left) and on_left[max(on_left)] is not Meaning.FIRM


def _holds_firms_numbers(column: int, header: Header, rows: list[SheetRow], *, alone: bool) -> bool:
    """Whether colleagues all share a number. In the only column, one shared number could be a slip."""
    numbers_by_firm: dict[str, set[str]] = {}
    holders: set[tuple[str, str]] = set()
    for row in rows:
        number, firm = row.cell(column), header.value(row, Meaning.FIRM)
        if number.isdigit() and (firm or not alone):
            numbers_by_firm.setdefault(firm or number, set()).add(number)
            holders.add((header.name_in(row).casefold(), number))
    sharers = len(holders) - len({number for _, number in holders})
    return sharers >= (2 if alone else 1) and all(len(numbers) == 1 for numbers in numbers_by_firm.values())


def _differing(columns: list[int], rows: list[SheetRow]) -> list[int]:
    """Without any column that only copies an earlier one."""
    first_by_content: dict[tuple[str, ...], int] = {}
    for column in columns:
        first_by_content.setdefault(tuple(row.cell(column) for row in rows), column)
    return list(first_by_content.values())


def _missing(header: Header) -> list[str]:
    """If a CRD number or a firm may be under a heading that is not known, says which columns were not read."""
    missing = [
        word for meaning, word in ((Meaning.CRD, "CRD"), (Meaning.FIRM, "Firm")) if meaning not in header.columns
    ]
    read = {columns[0] for columns in header.columns.values()}
    unread = [f'"{cell[:30]}"' for column, cell in enumerate(header.row.cells) if cell and column not in read]
    if not missing or not unread:
        return []
    headings = " or ".join(f'"{word}"' for word in missing)
    return [f"No column is headed {headings}. Not read: {', '.join(unread[:10])}."]


def _named(header: Header, columns: list[int], conjunction: str = "and") -> str:
    names = (f'column {column_letter(column)} ("{header.row.cell(column)[:30]}")' for column in columns)
    return f" {conjunction} ".join(names)
