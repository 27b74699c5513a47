"""The talk line's phrases for electronic orders."""

import re
from collections.abc import Callable

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import OPTION_TYPES, OrderType
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.grammar import NUMBER, Grammar, Words, read_price, read_size
from floorsim.sim.talk.phrase_context import PhraseContext, UnreadableError

GRAMMAR = Grammar()
_TYPES = {
    **{kind.value: kind for kind in OPTION_TYPES},
    "immediate or cancel": OrderType.IOC,
    "fill or kill": OrderType.FOK,
    "all or none": OrderType.AON,
    "post no preference": OrderType.PNP,
    "market on auction": OrderType.MOA,
    "limit on auction": OrderType.LOA,
}
_TERMS: tuple[tuple[str, str, Callable[[str], object]], ...] = (
    ("type", rf"(?:as )?(?:an? )?({'|'.join(_TYPES)})(?: order)?", _TYPES.__getitem__),
    ("market", r"(?:at )?(?:the )?(market|mkt)", bool),
    ("gtc", r"(gtc|good (?:till?|until) cancell?ed|(?:for the )?day)", lambda word: word.startswith("g")),
    ("stop", rf"(?:with a )?stop (?:limit )?(?:at |of )?({NUMBER})", read_price),
    ("display", rf"(?:reserve,? )?(?:showing|show|display(?:ing)?) ?({NUMBER})", read_size),
    ("price", rf"(?:at|(?:a )?price(?: of)?|limit) ?({NUMBER})", read_price),
    ("price", r"(\$?\d*\.\d+)", read_price),
    ("size", rf"(?:for|(?:a )?size(?: of)?)? ?({NUMBER})(?: (?:contracts?|lots?))?", read_size),
)


@GRAMMAR.says("(?P<verb>book|enter|route) IT(?: away)?(?P<terms>(?!.*\\bto\\b).*)")
def _book(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    entry = c.Book(referents.order().ticket.id, type=OrderType.NOW if words["verb"] == "route" else None)
    return [_with_terms(entry, words.get("terms", ""))]


@GRAMMAR.says("route IT(?: SIZE)? to PARTY(?: at PRICE)?")
def _route(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    price = read_price(words["price"]) if "price" in words else None
    size = read_size(words["size"]) if "size" in words else None
    return [referents.trade(referents.order().ticket.side, words["party"], price, size)]


@GRAMMAR.says("(?:cancel|pull) IT")
def _cancel(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    return [c.Unbook(referents.booked().ticket.id)]


@GRAMMAR.says("(?:(?:cancel (?:and )?)?replace|change|amend) IT(?: with| to)?(?P<terms>.*)")
def _replace(words: Words, referents: PhraseContext) -> list[TraineeStep]:
    entry = _with_terms(c.Book(referents.booked().ticket.id), words.get("terms", ""))
    if entry == c.Book(entry.ticket) or entry != c.Book(entry.ticket, entry.price, entry.size):
        raise UnreadableError("A replacement takes a new price, a new size or both. For other terms, cancel and book.")
    return [c.Rebook(entry.ticket, entry.price, entry.size)]


def _with_terms(entry: c.Book, text: str) -> c.Book:
    """Add an electronic order's terms, said in any order."""
    terms: dict[str, object] = {}
    while text := text.strip(" ,"):
        found = next(((key, read, match) for key, term, read in _TERMS if (match := re.match(term, text))), None)
        if found is None or found[0] in terms:
            raise UnreadableError(f'I cannot read "{text}". Give each term once, as in "book 30 at 2.05 IOC".')
        key, read, match = found
        terms[key], text = read(match[1]), text[match.end() :]
    if "market" in terms and "price" in terms:
        raise UnreadableError("An order has a price or is at the market, not both.")
    return structs.replace(entry, **terms)
