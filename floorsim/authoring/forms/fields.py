"""Forms, as data. A form looks at a record and says which fields it has now, in the floor's words.

A draft is a file's table as it is being typed: it may be unfinished or wrong, its lists all hold records, and it
remembers fields that the form no longer shows. `to_table` turns it into a table for the readers.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum
from typing import Any

from floorsim.files.errors import KeyPath

Record = dict[str, Any]
Form = Callable[[Record], Iterable["Field"]]


@dataclass(frozen=True)
class Field:
    """One field of a form. A key that begins with an underscore is the form's own, and is not written to the file."""

    key: str
    label: str = ""
    _: KW_ONLY
    tip: str = ""
    required: bool = False
    rare: bool = False  # while it is empty, it is hidden under More


class Hidden(Field):
    """A value that is never shown, and is written back to the file unchanged."""


@dataclass(frozen=True)
class Text(Field):
    """A box to type in."""

    hint: str = ""  # what an empty box means
    lines: int = 1
    check: Callable[[str], object] = str  # raises ValueError or InputError
    stored: Callable[[str], object] = str  # from what is typed to what the draft holds
    shown: Callable[[Any], str] = str  # and back


@dataclass(frozen=True)
class Choice(Field):
    """A choice from a list. `choices` are labels by value."""

    choices: Mapping[str, str] = field(default_factory=dict)
    default: str = ""


@dataclass(frozen=True)
class YesNo(Field):
    default: bool = False


@dataclass(frozen=True)
class Copy(Field):
    """A choice of a whole record, which is copied from those on offer."""

    offers: Sequence[Record] = ()
    name: Callable[[Record], str] = str


@dataclass(frozen=True)
class Group(Field):
    """A record within a record. Unless it is required, it can be added and removed."""

    form: Form = lambda _: ()
    fresh: Record = field(default_factory=dict)  # what a new one holds


class Shape(Enum):
    """How a file holds a list's rows."""

    RECORDS = "a list of tables"
    VALUES = "a list, drafted as records with a value"
    PAIRS = "a table, drafted as records with a name and a value"


@dataclass(frozen=True)
class RowList(Field):
    """A list of rows, each with the same `form`. With a `summary`, a row folds to one line."""

    noun: str = ""
    form: Form = lambda _: ()
    fresh: Record = field(default_factory=dict)  # what a new one holds
    summary: Callable[[Record], str] | None = None
    shape: Shape = Shape.RECORDS


def to_draft(form: Form, table: Record) -> Record:
    """Turn a file's table into a draft."""
    draft = dict(table)
    for each in form(draft):  # a form sees what has been drafted so far
        value = draft.get(each.key)
        if isinstance(each, Choice) and each.key.startswith("_"):
            draft.setdefault(each.key, each.default)
        elif isinstance(each, Group) and isinstance(value, dict):
            draft[each.key] = to_draft(each.form, value)
        elif isinstance(each, RowList) and value is not None:
            if each.shape is Shape.PAIRS:
                value = [{"name": name, "value": item} for name, item in value.items()]
            elif each.shape is Shape.VALUES:
                value = [{"value": item} for item in value]
            draft[each.key] = [to_draft(each.form, row) for row in value]
    return draft


def to_table(form: Form, draft: Record) -> Record:
    """Turn a draft into a file's table, leaving out the fields that the form does not now show."""
    table: Record = {}
    for each in form(draft):
        value = draft.get(each.key, {} if isinstance(each, Group) and each.required else None)
        if value is None or each.key.startswith("_"):
            continue
        if isinstance(each, Group):
            value = to_table(each.form, value)
        elif isinstance(each, RowList):
            value = [to_table(each.form, row) for row in value]
            if each.shape is Shape.PAIRS:
                value = {str(row.get("name", "")).strip(): row.get("value", "") for row in value}
            elif each.shape is Shape.VALUES:
                value = [row.get("value", "") for row in value]
            if not value:
                continue
        table[each.key] = value
    return table


def walk(form: Form, draft: Record, place: KeyPath = ()) -> Iterator[tuple[KeyPath, Field, Any]]:
    """Every field at any depth, with its place and its value."""
    for each in form(draft):
        here, value = (*place, each.key), draft.get(each.key)
        yield here, each, value
        if isinstance(each, Group) and (value is not None or each.required):
            yield from walk(each.form, value or {}, here)
        elif isinstance(each, RowList):
            for number, row in enumerate(value or ()):
                yield from walk(each.form, row, (*here, number))


def rows(record: Record, key: str) -> list[Record]:
    """The rows under a record's key, whether the record is a draft or a file's table."""
    value = record.get(key) or []
    return [{"name": name, "value": item} for name, item in value.items()] if isinstance(value, dict) else value


def unused_id(prefix: str, taken: Iterable[str]) -> str:
    """The first id with this prefix, such as C1 or C2, that is not taken."""
    used = {name.casefold() for name in taken}
    names = (f"{prefix}{number}" for number in range(1, len(used) + 2))
    return next(name for name in names if name.casefold() not in used)
