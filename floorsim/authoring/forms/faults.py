"""Finds what is wrong in a draft, places each fault at its field, and words it with the form's labels."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from floorsim.authoring.forms.fields import Form, Group, Hidden, Record, RowList, Shape, Text, walk
from floorsim.files.errors import BadValueError, InputError, KeyPath, Location, message

_QUOTED = re.compile(r'"([^"]+)"')


class FieldFault(NamedTuple):
    """Something wrong in a draft, as it is shown beside its field."""

    place: KeyPath
    text: str
    advice: bool = False  # the draft can be saved in spite of it
    blank: bool = False  # the field has yet to be filled in


def typing_faults(form: Form, draft: Record) -> Iterator[FieldFault]:
    """Every field that is required and empty, or that cannot be read. A file's reader would name only the first."""
    for place, field, value in walk(form, draft):
        text = "" if value is None or value == [] else str(value).strip()
        if field.required and not text and not isinstance(field, Group):
            wanted = f"Add at least one {field.noun}." if isinstance(field, RowList) else "This is needed."
            yield FieldFault(place, wanted, blank=True)
        elif isinstance(field, Text) and text and "{" not in text:  # a formula is worked out later
            try:
                field.check(text)
            except (ValueError, InputError) as error:
                yield FieldFault(place, _sentence(str(error)))
        elif isinstance(field, RowList) and field.shape is Shape.PAIRS:
            names = [str(row.get("name", "")).strip() for row in value or ()]
            for index, name in enumerate(names):
                if name and name in names[:index]:
                    yield FieldFault((*place, index, "name"), "Another has this name.")


def locate(form: Form, draft: Record, error: InputError, *, advice: bool = False) -> FieldFault:
    """Follow an error's place as far as the form shows it. The levels that it does not show stay in the text."""
    shown = _ShownFields(form, draft)
    place: KeyPath = ()
    named: KeyPath = ()  # as much of the place as the error's own message names
    left_over: list[Location] = []
    following = True
    for level in error.place:
        if following and level.path is not None:
            if not level.path or shown.has((*place, *level.path)):
                place = (*place, *level.path)
                named = place if level.words else named
                continue
            following = False
            if shown.has((*place, level.path[0])):  # a list that is typed in one box has no rows
                place = (*place, level.path[0])
        elif following and level.value is not None:
            place = shown.holder_of(level.value, place)
        left_over.append(level)
    text = message(left_over, error.cause)
    if isinstance(error, BadValueError) and not any(level.words for level in left_over):
        text = f"this {text}"
    if shown.is_record(named):  # otherwise, what the cause quotes is what was typed, and not a key
        labels = shown.labels_around(place)
        text = _QUOTED.sub(lambda quoted: f'"{labels.get(quoted[1], quoted[1])}"', text)
    return FieldFault(place, _sentence(text), advice)


class _ShownFields:
    """The fields that a form now shows of a draft, and their values, by place."""

    def __init__(self, form: Form, draft: Record) -> None:
        shown = [each for each in walk(form, draft) if not isinstance(each[1], Hidden)]
        self._fields = {place: field for place, field, _ in shown}
        self._values = {place: value for place, _, value in shown}

    def has(self, place: KeyPath) -> bool:
        """Whether the place is a field, or a row of a list."""
        if place in self._fields:
            return True
        rows, index = place[:-1], place[-1]
        return isinstance(self._fields.get(rows), RowList) and index in range(len(self._values[rows] or ()))

    def is_record(self, place: KeyPath) -> bool:
        """Whether the place has fields of its own: it is the whole form, a row or a group."""
        return place not in self._fields or isinstance(self._fields[place], Group)

    def holder_of(self, text: str, outer: KeyPath) -> KeyPath:
        """The first field within `outer` that holds the text, alone or as a {formula}; or else `outer`."""
        for place, value in self._values.items():
            if place[: len(outer)] == outer and not isinstance(value, dict | list):
                typed = str(value).strip()
                if typed == text or f"{{{text}}}" in typed:
                    return place
        return outer

    def labels_around(self, place: KeyPath) -> dict[str, str]:
        """The label of each key in the records on the way to a place. An inner record's label wins."""
        around = [path for path in self._fields if path[:-1] == place[: len(path) - 1]]
        return {self._fields[path].key: self._fields[path].label for path in sorted(around, key=len)}


def _sentence(text: str) -> str:
    full_stop = "" if text.endswith((".", "?")) else "."
    return text[:1].upper() + text[1:] + full_stop
