"""Reads a number in an answer, in any of the ways that people type one."""

import re
from contextlib import suppress
from decimal import Decimal

from floorsim.market.prices import POINT_OR_THOUSANDS, parse_price, parse_whole
from floorsim.market.typed_text import folded

LONGEST_NUMBER = 40  # characters
NOTHING = ("none", "nothing", "nil", "zero", "-")
_NUMBER = re.compile(r"(?:(?P<minus>-)|\+)? ?\$? ?(?P<digits>[\d.,' ]*\d)\.? ?(?P<unit>(?![ilo]+$)[a-z%¢$][a-z .]*)?")
_LARGE = re.compile(r"(?:\d{1,16}|\d{1,3}(?:,\d{3}){1,5})(?:\.\d\d?)?")  # larger than any price or size
_MULTIPLES = {"million": Decimal(10**6), "thousand": Decimal(1000), "k": Decimal(1000)}
_MULTIPLES |= dict.fromkeys(("cents", "cent", "¢"), Decimal("0.01"))


def read_number(text: str, wanted: Decimal | None = None) -> Decimal | None:
    """The value of text such as "1,000", "$2.10", "2,10", "40%", "25 contracts", "15 cents" or "none", if it has one.

    Locales differ over "1.500" and "1,500". Each is read as `wanted` if it can be, and otherwise as in New York.
    """
    said = " ".join(folded(text).split()).rstrip(".! ")
    if said in NOTHING:
        return Decimal(0)
    if len(said) > LONGEST_NUMBER or not (match := _NUMBER.fullmatch(said)):
        return None
    digits = match["digits"]
    unit = match["unit"].split()[0].rstrip(".") if match["unit"] else ""
    scale = _MULTIPLES.get(unit, 1) * (-1 if match["minus"] else 1)
    pointed = digits.replace(",", ".")
    if POINT_OR_THOUSANDS.fullmatch(pointed):
        as_decimals = Decimal(pointed) * scale
        as_thousands = Decimal(pointed.replace(".", "")) * scale
        if wanted in (as_decimals, as_thousands):
            return wanted
        return as_thousands if "," in digits else as_decimals
    with suppress(ValueError):
        return Decimal(parse_price(digits)) / 100 * scale
    with suppress(ValueError):
        return Decimal(parse_whole(digits)) * scale
    return Decimal(digits.replace(",", "")) * scale if _LARGE.fullmatch(digits) else None
