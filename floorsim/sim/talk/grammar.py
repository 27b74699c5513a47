"""How the talk line's phrases are written down and matched. A word in capitals stands for one of `_PARTS`."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from functools import partial
from typing import Any

from floorsim.engine.commands import CrossKind
from floorsim.market.prices import MAX_SIZE, POINT_OR_THOUSANDS, parse_net, parse_price, parse_whole
from floorsim.market.typed_text import folded, plain
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.phrase_context import PhraseContext, UnreadableError

NUMBER = r"\$?(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|\d*\.\d+|\d+,\d\d?(?!\d)|\d+)(?![\d]|\.\d)"
_KINDS = {
    "customer(?: to customer)?": CrossKind.CUSTOMER,
    "regular(?: way)?|non facilitation": CrossKind.REGULAR,
    "facilitation": CrossKind.FACILITATION,
    "solicit(?:ed|ation)": CrossKind.SOLICITED,
    "at risk": CrossKind.AT_RISK,
}
_PARTS = {
    "PRICE": rf"(?P<price>{NUMBER})",
    "OFFER": rf"(?P<offer>{NUMBER})",
    "SIZE": rf"(?P<size>{NUMBER})(?: (?:contracts?|lots?|spreads?|times))?",
    "NET": rf"(?:an? )?(?:net )?(?P<net>even(?: money)?|{NUMBER} (?:debit|credit|db|cr)|(?:debit|credit) of {NUMBER})",
    "KIND": rf"(?:as )?(?:an? )?(?P<kind>{'|'.join(_KINDS)})(?: cross)?",
    "IT": r"(?:it|th?em|em|(?:the|my|this) (?:rest|balance|order))?",
    "PARTY": r"(?:the |my )?(?P<party>.+?)",
    "SCREEN": r"(?P<screen>,? (?:and )?(?:put it up|on the screen))?",
    "MARKET": r"(?:(?:(?:how|what|where)(?: i?s)?|give me|get|ask for)?(?: the| your| a)? (?:market|quote)|ask)",
}

Words = dict[str, str]  # what each named group of a pattern matched, for the groups that matched anything
_Method = Callable[[Any, Words, PhraseContext], list[TraineeStep]]


class Dialect(Enum):
    """Which lines a pattern is tried on. `spread_talk` chooses between the two dialects for spreads."""

    PLAIN = "any line"
    AT_A_NET = "a line about a spread that prices no leg"
    WITH_LEGS = "a line about a spread, with its legs' prices taken out"


@dataclass(frozen=True)
class PhraseReader:
    """A method of a step's declaration, with the patterns of the lines that it turns into steps."""

    patterns: tuple[str, ...]
    dialect: Dialect
    method: _Method


def says(*patterns: str, dialect: Dialect = Dialect.PLAIN) -> Callable[[_Method], PhraseReader]:
    """Mark a method as the reader of these patterns. Any space in a pattern may be left out of the line."""
    return partial(PhraseReader, patterns, dialect)


class Grammar:
    """The patterns of some declarations, by dialect. The first pattern that fits a whole line reads it."""

    def __init__(self, declarations: Iterable[object]) -> None:
        self._phrases: dict[Dialect, list[tuple[re.Pattern[str], partial[list[TraineeStep]]]]] = defaultdict(list)
        for declaration in declarations:
            for reader in vars(type(declaration)).values():
                if isinstance(reader, PhraseReader):
                    read = partial(reader.method, declaration)
                    self._phrases[reader.dialect] += [(_compile(pattern), read) for pattern in reader.patterns]

    def read(self, said: str, context: PhraseContext, dialect: Dialect = Dialect.PLAIN) -> list[TraineeStep] | None:
        """The steps that a line stands for, or None if no pattern fits it."""
        for pattern, read in self._phrases[dialect]:
            if match := pattern.fullmatch(said):
                return read(words_of(match), context)
        return None


def _compile(pattern: str) -> re.Pattern[str]:
    expanded = re.sub("|".join(_PARTS), lambda part: _PARTS[part[0]], pattern)
    return re.compile(expanded.replace(" ", r"\s?"))


def words_of(match: re.Match[str]) -> Words:
    return {key: value for key, value in match.groupdict().items() if value}


def price_if_said(words: Words) -> int | None:
    return read_price(words["price"]) if "price" in words else None


def size_if_said(words: Words) -> int | None:
    return read_size(words["size"]) if "size" in words else None


def cross_kind(words: Words, example: str) -> CrossKind:
    """The kind of cross that was said. If none was, the error tells the trainee to add one to `example`."""
    for pattern, kind in _KINDS.items():
        if re.fullmatch(pattern.replace(" ", r"\s?"), words.get("kind", "")):
            return kind
    *others, last = CrossKind
    raise UnreadableError(f'Say which kind: "{example}" and {", ".join(others)} or {last}.')


def read_net(text: str) -> int:
    """Read what a complex ticket pays, in cents, from words such as "1.00 debit", "credit of 0.50" or "even"."""
    try:
        return parse_net(re.sub(r"(\w+?)\s?of\s?(.*)", r"\2 \1", folded(text).strip()[:100].removesuffix("money")))
    except ValueError as error:
        raise UnreadableError(f"{error}.") from error


def read_price(text: str) -> int:
    """Read a price above zero, in cents."""
    try:
        price = parse_price(text)
    except ValueError as error:
        raise UnreadableError(f"{error}.") from error
    if not price:
        raise UnreadableError("A price is above zero.")
    return price


def read_size(text: str) -> int:
    """Read a number of contracts, and explain the mistake if it looks like a price."""
    text = plain(text).strip()
    if POINT_OR_THOUSANDS.fullmatch(text):
        raise UnreadableError(f"{text} is not a size. If the point parts thousands, write {text.replace('.', '')}.")
    if "." in text or "$" in text or re.search(r",\d\d?$", text):
        raise UnreadableError(f'{text} is not a size. A bid is "price for size", and an offer is "size at price".')
    with suppress(ValueError):
        if 0 < (size := parse_whole(text)) <= MAX_SIZE:
            return size
    raise UnreadableError(f"A size is a whole number of contracts from 1 to {MAX_SIZE:,}.")
