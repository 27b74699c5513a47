"""Prices in whole cents, and the ticks on which they trade."""

import re
from enum import StrEnum
from typing import Annotated

from msgspec import Meta

from floorsim.market.keyboards import folded, plain

MAX_PRICE = 9_999_999
MAX_SIZE = 1_000_000
WIDE_TICKS_FROM = 300

Price = Annotated[int, Meta(ge=0, le=MAX_PRICE, extra={"price": True})]
Net = Annotated[int, Meta(ge=-MAX_PRICE, le=MAX_PRICE, extra={"price": True, "signed": True})]  # may be a credit
Size = Annotated[int, Meta(ge=1, le=MAX_SIZE)]

_LONGEST = 60  # characters
# Points part thousands only where they can mean nothing else: 1.234,50 and 1.000.000, but not 1.000.
_GROUPED = r"[1-9]\d{0,2}(?:(?:[, ']\d{3}){1,3}|(?:\.\d{3}){2,3}|\.\d{3}(?=,\d))"
_PRICE = re.compile(rf"\$?\s*(?P<whole>{_GROUPED}|\d{{0,9}})(?:\.(?P<part>\d*)|,(?P<comma>\d\d?))?(?:\s*\$)?")
_NET = re.compile(r"(?:(?P<minus>-)|\+)?(?P<price>.*?)\s*(?P<word>debit|credit|db|cr)?", re.DOTALL)
_WHOLE = re.compile(rf"(?P<whole>[-+]?(?:{_GROUPED}|\d{{1,12}}))(?:\.00?)?")
POINT_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def parse_price(text: str) -> int:
    """Read dollars exactly: "2.30", "$2.3", ".5" and "2,30" are all prices."""
    text = _short(text)
    match = _PRICE.fullmatch(text)
    if not match or not any(character.isdigit() for character in text):
        raise ValueError(f'"{text}" is not a price; write dollars, such as 2.10')
    part = (match["part"] or match["comma"] or "").rstrip("0")
    if len(part) > 2:
        raise ValueError(f"{text} has a fraction of a cent")
    cents = int(re.sub(r"\D", "", match["whole"]) or 0) * 100 + int(part.ljust(2, "0"))
    if cents > MAX_PRICE:
        raise ValueError(f"{text} is above the highest price, {dollars(MAX_PRICE)}")
    return cents


def parse_net(text: str) -> int:
    """A price with a sign, or with "debit" or "credit"; or "even"."""
    match = _NET.fullmatch(folded(_short(text)))
    assert match is not None
    if match["price"] == "even":
        return 0
    return parse_price(match["price"]) * (-1 if match["minus"] or match["word"] in ("credit", "cr") else 1)


def parse_whole(text: str) -> int:
    """Read a whole number, with or without thousands separators."""
    text = _short(text)
    if not (match := _WHOLE.fullmatch(text)):
        mend = f"; if the point parts thousands, write {text.replace('.', '')}"
        raise ValueError(f'"{text}" is not a whole number{mend if POINT_OR_THOUSANDS.fullmatch(text) else ""}')
    return int(re.sub(r"[,.' ]", "", match["whole"]))


def _short(text: str) -> str:
    text = text.strip()
    return plain(text).strip() if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"


def dollars(cents: int) -> str:
    return f"{cents // 100}.{cents % 100:02d}" if cents >= 0 else f"-{dollars(-cents)}"


def net_text(paid: int) -> str:
    return f"{dollars(abs(paid))} {'debit' if paid > 0 else 'credit'}" if paid else "even"


def market_text(bid: int | None, offer: int | None) -> str:
    """A two-sided market, either side of which may be missing."""
    if bid is None and offer is None:
        return "no market"
    dash = " at " if min(bid or 0, offer or 0) < 0 else "–"
    return f"{'no bid' if bid is None else dollars(bid)}{dash}{'no offer' if offer is None else dollars(offer)}"


class Ticks(StrEnum):
    """A table of minimum price variations. The sources give none, so these are house values."""

    STANDARD = "standard"
    PENNY = "penny"
    ALL_PENNY = "all-penny"

    def mpv(self, price: int) -> int:
        narrow, wide = _MPV[self]
        return narrow if price < WIDE_TICKS_FROM else wide

    def allows(self, price: int) -> bool:
        return not price % _MPV[self][price >= WIDE_TICKS_FROM]

    def down(self, price: int) -> int:
        """The highest tick at or below a price."""
        return price - price % self.mpv(price)

    def up(self, price: int) -> int:
        """The lowest tick at or above a price."""
        return price + -price % self.mpv(price)

    def between(self, low: int, high: int) -> list[int]:
        """Every tick from low to high, both included."""
        narrow, wide = _MPV[self]
        if self is Ticks.ALL_PENNY:
            return list(range(low, high + 1))  # a strategy's price may be below zero
        below = range(self.up(max(low, 0)), min(high + 1, WIDE_TICKS_FROM), narrow)
        return [*below, *range(self.up(max(low, WIDE_TICKS_FROM)), high + 1, wide)]

    def describe(self) -> str:
        narrow, wide = _MPV[self]
        if narrow == wide:
            return dollars(narrow)
        return f"{dollars(narrow)} ({dollars(wide)} from {dollars(WIDE_TICKS_FROM)})"


_MPV = {Ticks.STANDARD: (5, 10), Ticks.PENNY: (1, 5), Ticks.ALL_PENNY: (1, 1)}
