"""Reads TOML tables into typed records, and writes them back.

msgspec's own converter is not used for files because it stops at the first oddity with a message for
programmers. This one forgives letter case and stray spaces, reads prices exactly, and suggests a key.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from enum import Enum
from functools import cache, lru_cache
from typing import Any, NamedTuple, TypeVar, cast

from msgspec import NODEFAULT, Meta, Struct, inspect

from floorsim.files import toml_files
from floorsim.files.errors import BadValueError, InputError, about_key, at_key, map_items, within
from floorsim.files.spelling import slug, unknown
from floorsim.market.prices import dollars, parse_net, parse_price, parse_whole
from floorsim.market.typed_text import plain

T = TypeVar("T", bound=Struct)
BOOLEANS = {"true": True, "yes": True, "false": False, "no": False}
UNLISTED = Meta(extra={"unlisted": True})  # marks a key that few files need, so that no error offers it


class _Key(NamedTuple):
    """A record's field, with what its marks say. They are looked up once, because every value in a file needs them."""

    field: inspect.Field
    inline: bool
    price: bool
    prices: bool  # a table of them
    unless_legs: bool


class _Layout(NamedTuple):
    """What reading a record needs to know of its type."""

    inline: inspect.Field | None
    fields: dict[str, inspect.Field]  # the others, by their keys' slugs
    listed: list[str]  # the keys that an error may offer
    needed: list[_Key]  # those whose absence must be seen to


def read(table: dict[str, Any], kind: type[T]) -> T:
    """Turn a table into a record of the given type. Raises InputError."""
    return cast(T, _read_value(table, _type_of(kind)))


def loads(text: str, kind: type[T], version: int) -> T:
    """Read a document of this `format` or an older one into a record. Raises InputError."""
    return read(toml_files.parse(text, version), kind)


def dumps(record: Struct, version: int) -> str:
    return toml_files.dump(write(record), version)


def write(record: Struct) -> dict[str, Any]:
    """The table that `read` would turn into this record, leaving out defaults."""
    kind = cast(inspect.StructType, _type_of(type(record)))
    table: dict[str, Any] = {kind.tag_field: kind.tag} if kind.tag_field else {}
    for key in _keys_of(kind.cls):
        field = key.field
        value = getattr(record, field.name)
        default = field.default if field.default_factory is NODEFAULT else field.default_factory()
        replaced_by_legs = key.unless_legs and getattr(record, "legs", None)
        if key.inline:
            table |= write(value)
        elif key.prices and value:
            table[field.encode_name] = {name: Decimal(dollars(price)) for name, price in value.items()}
        elif value != default and not replaced_by_legs:
            table[field.encode_name] = Decimal(dollars(value)) if key.price else _to_toml(value)
    return table


@cache
def _type_of(kind: type) -> inspect.Type:
    return inspect.type_info(kind)


@cache
def _keys_of(record: type) -> tuple[_Key, ...]:
    return tuple(
        _Key(
            field,
            inline=_has_mark(field.type, "inline"),
            price=_has_mark(field.type, "price"),
            prices=isinstance(field.type, inspect.DictType) and _has_mark(field.type.value_type, "price"),
            unless_legs=_has_mark(field.type, "unless_legs"),
        )
        for field in cast(inspect.StructType, _type_of(record)).fields
    )


@cache
def _layout_of(record: type) -> _Layout:
    keys = _keys_of(record)
    inline = next((key.field for key in keys if key.inline), None)
    own = [key for key in keys if key.field is not inline]
    return _Layout(
        inline,
        fields={_slug(key.field.encode_name): key.field for key in own},
        listed=[key.field.encode_name for key in own if not _has_mark(key.field.type, "unlisted")],
        needed=[key for key in own if key.unless_legs or key.field.required],
    )


def _to_toml(value: object) -> object:
    if isinstance(value, Struct):
        return write(value)
    if isinstance(value, tuple):
        return [_to_toml(item) for item in value]
    return value.value if isinstance(value, Enum) else value


def _has_mark(kind: inspect.Type, mark: str) -> bool:
    """Whether a type is annotated with a mark for this codec, such as "price" or "inline"."""
    if isinstance(kind, inspect.UnionType):
        return any(_has_mark(each, mark) for each in kind.types)
    return isinstance(kind, inspect.Metadata) and mark in (kind.extra or {})


_slug = lru_cache(4096)(slug)


def _described(value: object) -> str:
    """A value as an error message names it."""
    names = {dict: "a table", list: "a list", bool: str(value).lower(), str: f'"{value}"'}
    return names.get(type(value), str(value))[:60]


def _read_value(value: object, kind: inspect.Type, outer_keys: Iterable[str] = ()) -> object:
    """Read one value of any type. `outer_keys` are the keys of the outer record, where this record is inline in it."""
    match kind:
        case inspect.Metadata() if _has_mark(kind, "price"):
            return _parsed(value, parse_net if _has_mark(kind, "signed") else parse_price, "a price")
        case inspect.Metadata():
            return _read_value(value, kind.type, outer_keys)
        case inspect.UnionType():
            options = [each for each in kind.types if not isinstance(each, inspect.NoneType)]
            chosen = options[0] if len(options) == 1 else _tagged_type(value, options)
            return _read_value(value, chosen, outer_keys)
        case inspect.StructType():
            return _read_record(_read_table(value), kind, outer_keys)
        case inspect.DictType():
            table = _read_table(value)
            if len(set(map(str.strip, table))) < len(table):
                raise BadValueError("", "has a key that is given twice")
            return {key.strip(): _read_key(key, item, kind.value_type) for key, item in table.items()}
        case inspect.EnumType():
            return _read_choice(value, {member.value: member for member in kind.cls})
        case inspect.LiteralType():
            return _read_choice(value, {str(each): each for each in kind.values})
        case inspect.BoolType():
            return _read_choice(value, BOOLEANS)
        case inspect.IntType():
            return _read_whole(value, kind)
        case inspect.FloatType():
            return _read_number(value)
        case inspect.StrType():
            return _read_text(value, kind)
    return value


def _read_record(table: dict[str, Any], kind: inspect.StructType, outer_keys: Iterable[str]) -> object:
    inline, fields, listed, needed = _layout_of(kind.cls)
    known = [*listed, *outer_keys]
    values: dict[str, object] = {}
    others: dict[str, object] = {}
    for key, value in table.items():
        field = fields.get(_slug(key))
        if field is None:
            if _slug(key) != kind.tag_field:
                others[key] = value
        elif field.name in values:
            raise InputError(about_key(field.encode_name), f'"{field.encode_name}" is given twice')
        elif isinstance(field.type, inspect.VarTupleType):
            values[field.name] = _read_list(field.encode_name, value, field.type.item_type)
        else:
            values[field.name] = _read_key(field.encode_name, value, field.type)
    if inline:
        values[inline.name] = _read_value(others, inline.type, known)
    elif others:
        raise InputError("", unknown("key", next(iter(others))[:60], known))
    for each in needed:
        field = each.field
        if each.unless_legs and isinstance(field.type, inspect.Metadata) and values.get("legs"):
            values.setdefault(field.name, (field.type.extra or {})["unless_legs"])
        if field.required and field.name not in values:
            raise InputError(about_key(field.encode_name), f'"{field.encode_name}" is missing')
    return kind.cls(**values)


def _read_key(key: str, value: object, kind: inspect.Type) -> object:
    try:  # this runs for every value in a file, and `within` would be slower
        return _read_value(value, kind)
    except InputError as error:
        error.add_outer(at_key(key))
        raise


def _read_list(key: str, value: object, kind: inspect.Type) -> tuple[object, ...]:
    if not isinstance(value, list):
        raise BadValueError(at_key(key), f"needs a list in [ ], not {_described(value)}")
    return map_items(key, value, lambda item: _read_value(item, kind))


def _tagged_type(value: object, options: list[inspect.Type]) -> inspect.Type:
    """The member of a union that the table's tag names."""
    records = cast(list[inspect.StructType], options)
    key = str(records[0].tag_field)
    tag = next((v for k, v in _read_table(value).items() if _slug(k) == key), None)
    if tag is None:
        raise InputError(about_key(key), f'"{key}" is missing')
    with within(at_key(key)):
        return cast(inspect.Type, _read_choice(tag, {str(record.tag): record for record in records}))


def _read_choice(value: object, choices: Mapping[str, object]) -> object:
    if not isinstance(value, str | int):
        raise BadValueError("", f"cannot be {_described(value)}; choose from {', '.join(choices)}")
    word = _slug(str(value))
    if word not in choices:
        raise InputError("", unknown("value", str(value)[:60], choices))
    return choices[word]


def _read_table(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise BadValueError("", f"needs a table in {{ }}, not {_described(value)}")
    return value


def _parsed(value: object, parse: Callable[[str], int], noun: str) -> int:
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise BadValueError("", f"needs {noun}, not {_described(value)}")
    try:
        return parse(str(value))
    except ValueError as error:
        raise InputError("", str(error)) from error


def _read_whole(value: object, kind: inspect.IntType) -> int:
    number = _parsed(value, parse_whole, "a whole number")
    if kind.ge is not None and number < kind.ge:
        raise BadValueError("", f"must be at least {kind.ge}, not {number}")
    if kind.le is not None and number > kind.le:
        raise BadValueError("", f"must be at most {kind.le:,}, not {number:,}")
    return number


def _read_number(value: object) -> float:
    try:
        number = float(re.sub(r",(?=\d\d?$)", ".", plain(str(value))))
    except ValueError:
        number = -1
    if not 0 <= number <= 86_400:
        raise BadValueError("", f"needs a number from 0 to 86,400, not {_described(value)}")
    return number


def _read_text(value: object, kind: inspect.StrType) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise BadValueError("", f"needs text in quotes, not {_described(value)}")
    text = str(value).strip()
    if kind.min_length and not text:
        raise BadValueError("", "is empty")
    if kind.max_length and len(text) > kind.max_length:
        raise BadValueError("", f"is longer than {kind.max_length} characters")
    return text
