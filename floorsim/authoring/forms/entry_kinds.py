"""The kinds of thing that are typed into a form: prices, sizes, numbers and lists of them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from enum import StrEnum
from functools import partial

from floorsim.authoring.forms.fields import Text
from floorsim.market.prices import parse_net, parse_price, parse_whole
from floorsim.market.typed_text import folded, plain

_NUMBER = re.compile(r"(-?)\$?((?:[1-9]\d{0,2}(?:,\d{3})+|\d{1,15})(?:\.\d{1,9})?|\.\d{1,9})%?")


def _read_number(text: str) -> int | Decimal | str:
    """Read a number as people write it, such as $4,100 or 40%. Other text is returned unchanged."""
    match = _NUMBER.fullmatch(plain(text).strip())
    if not match:
        return text
    digits = match[1] + match[2].replace(",", "")
    return Decimal(digits) if "." in digits else int(digits)


def _read_list(text: str) -> object:
    """Read a list that commas separate. The comma in 1,000 does not, nor in 1,500 if the other commas have spaces."""
    if re.fullmatch(r"[1-9],\d{3}(\.\d\d?)?", text.strip()):  # one strike, such as 1,100
        return [_read_number(text.strip())]
    commas = r",(?!\d{3}(?!\d))|(?<!\d)," if ", " in text else r",(?!0\d\d(?!\d))|(?<!\d),"
    return [_read_number(each.strip()) for each in re.split(commas, text) if each.strip()]


def _read_range_or_list(text: str) -> object:
    """Keep a range such as "10 to 50" as text, and read anything else as a list."""
    return text if re.match(r"\s*-?\$?[\d.,]+\s+to\s", folded(text)) else _read_list(text)


def _read_yes_no(text: str) -> object:
    return {"yes": True, "no": False}.get(folded(text).strip(), text)


def _as_typed(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)


price = partial(Text, check=parse_price)
net = partial(Text, check=parse_net)
whole = partial(Text, check=parse_whole)
number = partial(Text, stored=_read_number)
several = partial(Text, stored=_read_list, shown=_as_typed)
drawn = partial(Text, stored=_read_range_or_list, shown=_as_typed)
truth = partial(Text, stored=_read_yes_no, shown=_as_typed)


def enum_choices(members: Iterable[StrEnum], none: str = "") -> dict[str, str]:
    """Choices from an enum. `none`, if given, is the label of a first choice, of nothing."""
    found = {"": none} if none else {}
    for member in members:
        words = getattr(member, "label", member.replace("-", " "))
        found[member.value] = words if words.startswith("e-") else words[:1].upper() + words[1:]  # e-Specialist
    return found


def name_choices(names: Iterable[str], none: str = "") -> dict[str, str]:
    """Choices that are their own labels. `none` is as in `enum_choices`."""
    return ({"": none} if none else {}) | {name: name for name in names if name}
