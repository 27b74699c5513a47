"""The kinds of thing that are typed into a form: prices, sizes, numbers and lists of them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from enum import StrEnum
from functools import partial

from floorsim.authoring.forms.fields import Text
from floorsim.market.prices import parse_net, parse_price, parse_whole
from floorsim.market.typed_text import folded, plain

_PLAIN = re.compile(r"(-?)\$?((?:[1-9]\d{0,2}(?:,\d{3})+|\d{1,15})(?:\.\d{1,9})?|\.\d{1,9})%?")


def _plain(text: str) -> int | Decimal | str:
    """A number as people write it, or else the words."""
    match = _PLAIN.fullmatch(plain(text).strip())
    if not match:
        return text
    digits = match[1] + match[2].replace(",", "")
    return Decimal(digits) if "." in digits else int(digits)


def _listed(text: str) -> object:
    """A comma parts thousands in 1,000, and in 1,500 too where the other commas have spaces."""
    if re.fullmatch(r"[1-9],\d{3}(\.\d\d?)?", text.strip()):  # one strike, such as 1,100
        return [_plain(text.strip())]
    commas = r",(?!\d{3}(?!\d))|(?<!\d)," if ", " in text else r",(?!0\d\d(?!\d))|(?<!\d),"
    return [_plain(each.strip()) for each in re.split(commas, text) if each.strip()]


def _drawn(text: str) -> object:
    return text if re.match(r"\s*-?\$?[\d.,]+\s+to\s", folded(text)) else _listed(text)


def _truth(text: str) -> object:
    return {"yes": True, "no": False}.get(folded(text).strip(), text)


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)


price = partial(Text, check=parse_price)
net = partial(Text, check=parse_net)
whole = partial(Text, check=parse_whole)
number = partial(Text, stored=_plain)
several = partial(Text, stored=_listed, shown=_shown)
drawn = partial(Text, stored=_drawn, shown=_shown)
truth = partial(Text, stored=_truth, shown=_shown)


def labelled(members: Iterable[StrEnum], none: str = "") -> dict[str, str]:
    """Choices from an enum. `none` names the choice of nothing."""
    found = {"": none} if none else {}
    for member in members:
        words = getattr(member, "label", member.replace("-", " "))
        found[member.value] = words if words.startswith("e-") else words[:1].upper() + words[1:]
    return found


def named(names: Iterable[str], none: str = "") -> dict[str, str]:
    return ({"": none} if none else {}) | {name: name for name in names if name}
