"""Reads TOML tables into typed records, and writes them back.

msgspec's own converter is not used for files because it stops at the first oddity with a message for
programmers. This one forgives letter case and stray spaces, reads prices exactly, and suggests a key.
"""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from enum import Enum
from functools import cache, lru_cache
from typing import Any, TypeVar, cast

from msgspec import NODEFAULT, Struct, inspect

from floorsim.files.errors import InputError
from floorsim.files.spelling import slug, suggest
from floorsim.market.prices import dollars, parse_net, parse_price, parse_whole
from floorsim.market.typed_text import plain

T = TypeVar("T", bound=Struct)
_ITEM_NAMES = {
    f"{name}s": name for name in ("step", "ticket", "cue", "part", "note", "leg", "question", "option", "exercise")
}
_BOOLEANS = {"true": True, "yes": True, "false": False, "no": False}


def read(table: dict[str, Any], kind: type[T]) -> T:
    """Read a record; raises InputError."""
    return cast(T, _TableReader().value(table, _type_of(kind), ""))


def write(record: Struct) -> dict[str, Any]:
    """The table that `read` would turn into this record, leaving out defaults."""
    kind = cast(inspect.StructType, _type_of(type(record)))
    table: dict[str, Any] = {kind.tag_field: kind.tag} if kind.tag_field else {}
    for field in kind.fields:
        value = getattr(record, field.name)
        default = field.default if field.default_factory is NODEFAULT else field.default_factory()
        if _marked(field.type, "inline"):
            table |= write(value)
        elif isinstance(field.type, inspect.DictType) and _marked(field.type.value_type, "price") and value:
            table[field.encode_name] = {key: Decimal(dollars(price)) for key, price in value.items()}
        elif value != default and not (_marked(field.type, "unless_legs") and getattr(record, "legs", None)):
            table[field.encode_name] = Decimal(dollars(value)) if _marked(field.type, "price") else _plain(value)
    return table


def item_place(place: str, key: str, number: int) -> str:
    return _join(place, f"{_ITEM_NAMES.get(key, f'{key} entry')} {number}")


@cache
def _type_of(kind: type) -> inspect.Type:
    return inspect.type_info(kind)


def _plain(value: object) -> object:
    if isinstance(value, Struct):
        return write(value)
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.value if isinstance(value, Enum) else value


def _marked(kind: inspect.Type, mark: str) -> bool:
    if isinstance(kind, inspect.UnionType):
        return any(_marked(each, mark) for each in kind.types)
    return isinstance(kind, inspect.Metadata) and mark in (kind.extra or {})


def _join(place: str, part: str) -> str:
    return f"{place}, {part}" if place else part


_fold = lru_cache(4096)(slug)


def _shown(value: object) -> str:
    names = {dict: "a table", list: "a list", bool: str(value).lower(), str: f'"{value}"'}
    return names.get(type(value), str(value))[:60]


class _TableReader:
    def value(self, value: object, kind: inspect.Type, place: str, beside: Iterable[str] = ()) -> object:
        match kind:
            case inspect.Metadata() if _marked(kind, "price"):
                return self._price(value, place, signed=_marked(kind, "signed"))
            case inspect.Metadata():
                return self.value(value, kind.type, place, beside)
            case inspect.UnionType():
                options = [each for each in kind.types if not isinstance(each, inspect.NoneType)]
                chosen = options[0] if len(options) == 1 else self._tagged(value, options, place)
                return self.value(value, chosen, place, beside)
            case inspect.StructType():
                return self._record(self._table(value, place), kind, place, beside)
            case inspect.DictType():
                table = self._table(value, place)
                if len(set(map(str.strip, table))) < len(table):
                    raise InputError(place, "has a key that is given twice")
                return {k.strip(): self.value(v, kind.value_type, _join(place, f'"{k}"')) for k, v in table.items()}
            case inspect.EnumType():
                return self._choice(value, {member.value: member for member in kind.cls}, place)
            case inspect.LiteralType():
                return self._choice(value, {str(each): each for each in kind.values}, place)
            case inspect.BoolType():
                return self._choice(value, _BOOLEANS, place)
            case inspect.IntType():
                return self._whole(value, kind, place)
            case inspect.FloatType():
                return self._number(value, place)
            case inspect.StrType():
                return self._text(value, kind, place)
        return value

    def _record(self, table: dict[str, Any], kind: inspect.StructType, place: str, beside: Iterable[str]) -> object:
        inline = next((field for field in kind.fields if _marked(field.type, "inline")), None)
        fields = {_fold(field.encode_name): field for field in kind.fields if field is not inline}
        known = [*(field.encode_name for field in fields.values()), *beside]
        values: dict[str, object] = {}
        others: dict[str, object] = {}
        for key, value in table.items():
            field = fields.get(_fold(key))
            if field is None:
                if _fold(key) != kind.tag_field:
                    others[key] = value
            elif field.name in values:
                raise InputError(place, f'"{field.encode_name}" is given twice')
            elif isinstance(field.type, inspect.VarTupleType):
                values[field.name] = self._items(value, field.type.item_type, place, field.encode_name)
            else:
                values[field.name] = self.value(value, field.type, _join(place, f'"{field.encode_name}"'))
        if inline:
            values[inline.name] = self.value(others, inline.type, place, known)
        else:
            for key in others:
                raise self._unknown("key", key, known, place)
        for field in fields.values():
            if isinstance(field.type, inspect.Metadata) and _marked(field.type, "unless_legs") and values.get("legs"):
                values.setdefault(field.name, (field.type.extra or {})["unless_legs"])
            if field.required and field.name not in values:
                raise InputError(place, f'"{field.encode_name}" is missing')
        return kind.cls(**values)

    def _items(self, value: object, kind: inspect.Type, place: str, key: str) -> tuple[object, ...]:
        if not isinstance(value, list):
            raise InputError(_join(place, f'"{key}"'), f"needs a list in [ ], not {_shown(value)}")
        return tuple(self.value(item, kind, item_place(place, key, n)) for n, item in enumerate(value, 1))

    def _tagged(self, value: object, options: list[inspect.Type], place: str) -> inspect.Type:
        records = cast(list[inspect.StructType], options)
        key = records[0].tag_field
        tag = next((v for k, v in self._table(value, place).items() if _fold(k) == key), None)
        if tag is None:
            raise InputError(place, f'"{key}" is missing')
        return cast(inspect.Type, self._choice(tag, {str(r.tag): r for r in records}, _join(place, f'"{key}"')))

    def _choice(self, value: object, choices: Mapping[str, object], place: str) -> object:
        if not isinstance(value, str | int):
            raise InputError(place, f"cannot be {_shown(value)}; choose from {', '.join(choices)}")
        word = _fold(str(value))
        if word not in choices:
            raise self._unknown("value", str(value), choices, place)
        return choices[word]

    def _unknown(self, what: str, word: str, known: Iterable[str], place: str) -> InputError:
        return InputError(place, f'unknown {what} "{word[:60]}"{suggest(word[:60], known)}')

    def _table(self, value: object, place: str) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise InputError(place, f"needs a table in {{ }}, not {_shown(value)}")
        return value

    def _price(self, value: object, place: str, *, signed: bool) -> int:
        if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
            raise InputError(place, f"needs a price, not {_shown(value)}")
        try:
            return (parse_net if signed else parse_price)(str(value))
        except ValueError as error:
            raise InputError(place, str(error)) from error

    def _whole(self, value: object, kind: inspect.IntType, place: str) -> int:
        if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
            raise InputError(place, f"needs a whole number, not {_shown(value)}")
        try:
            number = parse_whole(str(value))
        except ValueError as error:
            raise InputError(place, str(error)) from error
        if kind.ge is not None and number < kind.ge:
            raise InputError(place, f"must be at least {kind.ge}, not {number}")
        if kind.le is not None and number > kind.le:
            raise InputError(place, f"must be at most {kind.le:,}, not {number:,}")
        return number

    def _number(self, value: object, place: str) -> float:
        try:
            number = float(re.sub(r",(?=\d\d?$)", ".", plain(str(value))))
        except ValueError:
            number = -1
        if not 0 <= number <= 86_400:
            raise InputError(place, f"needs a number from 0 to 86,400, not {_shown(value)}")
        return number

    def _text(self, value: object, kind: inspect.StrType, place: str) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise InputError(place, f"needs text in quotes, not {_shown(value)}")
        text = str(value).strip()
        if kind.min_length and not text:
            raise InputError(place, "is empty")
        if kind.max_length and len(text) > kind.max_length:
            raise InputError(place, f"is longer than {kind.max_length} characters")
        return text
