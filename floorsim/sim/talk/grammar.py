"""How the talk line's phrases are written down and matched. A word in capitals stands for one of `_PARTS`."""

import re
from collections.abc import Callable
from contextlib import suppress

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

Words = dict[str, str]
Handler = Callable[[Words, PhraseContext], list[TraineeStep]]


class Grammar:
    def __init__(self) -> None:
        self._phrases: list[tuple[re.Pattern[str], Handler]] = []

    def says(self, *patterns: str) -> Callable[[Handler], Handler]:
        def register(handler: Handler) -> Handler:
            for pattern in patterns:
                expanded = re.sub("|".join(_PARTS), lambda part: _PARTS[part[0]], pattern)
                self._phrases.append((re.compile(expanded.replace(" ", r"\s?")), handler))
            return handler

        return register

    def read(self, said: str, referents: PhraseContext) -> list[TraineeStep] | None:
        for pattern, handler in self._phrases:
            if match := pattern.fullmatch(said):
                return handler({key: value for key, value in match.groupdict().items() if value}, referents)
        return None


def cross_kind(words: Words, example: str) -> CrossKind:
    for pattern, kind in _KINDS.items():
        if re.fullmatch(pattern.replace(" ", r"\s?"), words.get("kind", "")):
            return kind
    raise UnreadableError(f'Say which kind: "{example}" and {", ".join(list(CrossKind)[:-1])} or {CrossKind.AT_RISK}.')


def read_net(text: str) -> int:
    """What a complex ticket pays."""
    try:
        return parse_net(re.sub(r"(\w+?)\s?of\s?(.*)", r"\2 \1", folded(text).strip()[:100].removesuffix("money")))
    except ValueError as error:
        raise UnreadableError(f"{error}.") from error


def read_price(text: str) -> int:
    try:
        price = parse_price(text)
    except ValueError as error:
        raise UnreadableError(f"{error}.") from error
    if not price:
        raise UnreadableError("A price is above zero.")
    return price


def read_size(text: str) -> int:
    text = plain(text).strip()
    if POINT_OR_THOUSANDS.fullmatch(text):
        raise UnreadableError(f"{text} is not a size. If the point parts thousands, write {text.replace('.', '')}.")
    if "." in text or "$" in text or re.search(r",\d\d?$", text):
        raise UnreadableError(f'{text} is not a size. A bid is "price for size", and an offer is "size at price".')
    with suppress(ValueError):
        if 0 < (size := parse_whole(text)) <= MAX_SIZE:
            return size
    raise UnreadableError(f"A size is a whole number of contracts from 1 to {MAX_SIZE:,}.")
