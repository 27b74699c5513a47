"""Prices in whole cents, and the ticks on which they trade."""

import re
from enum import StrEnum
from typing import Annotated

from msgspec import Meta

from floorsim.market.typed_text import folded, plain

MAX_PRICE = 9_999_999
MAX_SIZE = 1_000_000
WIDE_TICKS_FROM = 300

Price = Annotated[int, Meta(ge=0, le=MAX_PRICE, extra={"price": True})]
Net = Annotated[int, Meta(ge=-MAX_PRICE, le=MAX_PRICE, extra={"price": True, "signed": True})]  # may be a credit
Size = Annotated[int, Meta(ge=1, le=MAX_SIZE)]

_LONGEST_NUMBER = 60  # characters
# A point separates thousands only where they can mean nothing else: 1.234,50 and 1.000.000, but not 1.000.
_GROUPED = r"[1-9]\d{0,2}(?:(?:[, ']\d{3}){1,3}|(?:\.\d{3}){2,3}|\.\d{3}(?=,\d))"
_PRICE = re.compile(rf"\$?\s*(?P<whole>{_GROUPED}|\d{{0,9}})(?:\.(?P<part>\d*)|,(?P<comma>\d\d?))?(?:\s*\$)?")
_NET = re.compile(r"(?:(?P<minus>-)|\+)?(?P<price>.*?)\s*(?P<word>debit|credit|db|cr)?", re.DOTALL)
_WHOLE = re.compile(rf"(?P<whole>[-+]?(?:{_GROUPED}|\d{{1,12}}))(?:\.00?)?")
POINT_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def parse_price(text: str) -> int:
    """Read a price in dollars, and return it in cents: "2.30", "$2.3", ".5" and "2,30" are all prices."""
    text = _cleaned(text)
    match = _PRICE.fullmatch(text)
    if not match or not any(character.isdigit() for character in text):
        raise ValueError(f'"{text}" is not a price; write dollars, such as 2.10')
    decimals = (match["part"] or match["comma"] or "").rstrip("0")
    if len(decimals) > 2:
        raise ValueError(f"{text} has a fraction of a cent")
    cents = int(re.sub(r"\D", "", match["whole"]) or 0) * 100 + int(decimals.ljust(2, "0"))
    if cents > MAX_PRICE:
        raise ValueError(f"{text} is above the highest price, {dollars(MAX_PRICE)}")
    return cents


def parse_net(text: str) -> int:
    """Read a net price: signed, or followed by "debit" or "credit", or "even". A credit is negative."""
    match = _NET.fullmatch(folded(_cleaned(text)))
    assert match is not None
    if match["price"] == "even":
        return 0
    cents = parse_price(match["price"])
    return -cents if match["minus"] or match["word"] in ("credit", "cr") else cents


def parse_whole(text: str) -> int:
    """Read a whole number, with or without thousands separators."""
    text = _cleaned(text)
    if not (match := _WHOLE.fullmatch(text)):
        advice = f"; if the point parts thousands, write {text.replace('.', '')}"
        raise ValueError(f'"{text}" is not a whole number{advice if POINT_OR_THOUSANDS.fullmatch(text) else ""}')
    return int(re.sub(r"[,.' ]", "", match["whole"]))


def _cleaned(text: str) -> str:
    """Typed text in plain characters. Overlong text is cut, so that it fails to parse and its error stays short."""
    text = text.strip()
    return plain(text).strip() if len(text) <= _LONGEST_NUMBER else f"{text[:_LONGEST_NUMBER]}…"


def dollars(cents: int) -> str:
    return f"{cents // 100}.{cents % 100:02d}" if cents >= 0 else f"-{dollars(-cents)}"


def net_text(paid: int) -> str:
    """The net that is paid, in words: "1.20 debit", "0.35 credit" or "even"."""
    return f"{dollars(abs(paid))} {'debit' if paid > 0 else 'credit'}" if paid else "even"


def market_text(bid: int | None, offer: int | None) -> str:
    """A bid and an offer as text. Either may be missing."""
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
        """The minimum price variation, or tick, at a price."""
        narrow, wide = _MPV[self]
        return narrow if price < WIDE_TICKS_FROM else wide

    def allows(self, price: int) -> bool:
        narrow, wide = _MPV[self]
        return price % (narrow if price < WIDE_TICKS_FROM else wide) == 0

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
