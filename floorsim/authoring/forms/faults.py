"""Finds the field that a reader's complaint is about, and says it in the form's words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from floorsim.authoring.forms.fields import Field, Form, Group, Kept, Place, Record, RowList, Shape, Text, walk
from floorsim.files.codec import item_place

_QUOTED = re.compile(r'"([^"]+)"')
_PREAMBLE = re.compile(r'^(?:question "[^"]*": )+')


class FieldFault(NamedTuple):
    """`advice` does not stop her from saving. `blank` is a field that she has yet to fill in."""

    place: Place
    text: str
    advice: bool = False
    blank: bool = False


def slips(form: Form, draft: Record) -> Iterator[FieldFault]:
    """Every field that is empty and may not be, or cannot be read. A reader would name only the first."""
    for place, each, value in walk(form, draft):
        text = "" if value is None or value == [] else str(value).strip()
        if each.required and not text and not isinstance(each, Group):
            wanted = f"Add at least one {each.noun}." if isinstance(each, RowList) else "This is needed."
            yield FieldFault(place, wanted, blank=True)
        elif isinstance(each, Text) and text and "{" not in text:  # a formula is worked out later
            try:
                each.check(text)
            except ValueError as error:
                yield FieldFault(place, _sentence(str(error)))
        elif isinstance(each, RowList) and each.shape is Shape.PAIRS:
            names = [str(row.get("name", "")).strip() for row in value or ()]
            twice = (n for n, name in enumerate(names) if name and name in names[:n])
            yield from (FieldFault((*place, n, "name"), "Another has this name.") for n in twice)


def located(form: Form, draft: Record, message: str, *, advice: bool = False) -> FieldFault:
    place: Place = ()
    cause = _PREAMBLE.sub("", message)
    labels = _labels(form, draft)
    while step := _step_in(form, draft, cause):
        within, inner, record, cause = step
        place, cause = (*place, *within), _PREAMBLE.sub("", cause)
        if inner is None:
            return FieldFault(place, _sentence(cause), advice)
        form, draft = inner, record
        labels |= _labels(form, draft)
    fields = [each for each in form(draft) if not isinstance(each, Kept)]
    worded = _QUOTED.sub(lambda quoted: labels.get(quoted[1], quoted[0]), cause)
    return FieldFault((*place, *_culprit(fields, form, draft, cause)), _sentence(worded), advice)


def _labels(form: Form, draft: Record) -> dict[str, str]:
    return {each.key: f'"{each.label}"' for each in form(draft) if each.label}


def _step_in(form: Form, draft: Record, message: str) -> tuple[Place, Form | None, Record, str] | None:
    """Follow the first words of a place. A reader may leave a group out of it."""

    def after(words: str) -> str | None:
        return message[len(words) + 2 :] if message.startswith((f"{words}, ", f"{words}: ")) else None

    fields = [each for each in form(draft) if not isinstance(each, Kept)]
    for each in fields:
        if (rest := after(f'"{each.key}"')) is not None:
            return (each.key,), each.form if isinstance(each, Group) else None, draft.get(each.key) or {}, rest
        if isinstance(each, RowList):
            for number, row in enumerate(draft.get(each.key, ())):
                if (rest := after(item_place("", each.key, number + 1))) is not None:
                    return (each.key, number), each.form, row, rest
    for each in fields:
        if isinstance(each, Group) and _step_in(each.form, draft.get(each.key) or {}, message):
            return (each.key,), each.form, draft.get(each.key) or {}, message
    return None


def _culprit(fields: list[Field], form: Form, draft: Record, cause: str) -> Place:
    """The field that a cause names; or the one whose value it quotes; or the list whose rows it speaks of."""
    quoted, keys = _QUOTED.findall(cause), [each.key for each in fields]
    held = [(place, str(value).strip()) for place, _, value in walk(form, draft) if not isinstance(value, dict | list)]
    values = (*quoted[:1], cause.split(" ")[0])
    found: list[Place] = [(word,) for word in quoted[:1] if word in keys]
    found += [place for value in values for place, text in held if value == text or f"{{{value}}}" in text]
    found += [(word,) for word in quoted if word in keys]
    found += [(each.key,) for each in fields if isinstance(each, RowList) and re.search(rf"\b{each.noun}s?\b", cause)]
    return found[0] if found else ()


def _sentence(cause: str) -> str:
    cause = f"this {cause}" if re.match(r"(is|needs|must|cannot|has) ", cause) else cause
    return cause[:1].upper() + cause[1:] + "." * (not cause.endswith((".", "?")))
