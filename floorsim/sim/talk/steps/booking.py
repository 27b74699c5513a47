"""The broker's steps that send a ticket to the electronic market, replace its order there, or call it back."""

import re
from collections.abc import Callable

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import OPTION_TYPES, OrderType
from floorsim.market.prices import dollars
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.grammar import NUMBER, Words, price_if_said, read_price, read_size, says, size_if_said
from floorsim.sim.talk.phrase_context import PhraseContext, UnreadableError
from floorsim.sim.talk.steps.declarations import BrokerWords, Hand
from floorsim.sim.views.view import FloorView
from floorsim.sim.wording import floor_words

EXAMPLES = (
    ("book it", "Send the balance to the book at its limit."),
    ("book 100 at 2.10 IOC", 'Or "at the market"; FOK, AON, NOW, PNP, MOA, LOA, GTC; "showing 10"; "stop 2.20".'),
    ("route it", 'Take the best prices here and away, and keep the rest: a NOW order. Or "route 20 to ISE".'),
    ("replace it with 100 at 2.10", "Change your order in the book: its price, its size, or both."),
    ("cancel it", "Call your order back from the book."),
)

_TYPES = {
    **{kind.value: kind for kind in OPTION_TYPES},
    "immediate or cancel": OrderType.IOC,
    "fill or kill": OrderType.FOK,
    "all or none": OrderType.AON,
    "post no preference": OrderType.PNP,
    "market on auction": OrderType.MOA,
    "limit on auction": OrderType.LOA,
}
# Each term of an order: the field that it sets, its pattern, and the reader of the pattern's group.
_TERMS: tuple[tuple[str, str, Callable[[str], object]], ...] = (
    ("type", rf"(?:as )?(?:an? )?({'|'.join(_TYPES)})(?: order)?", _TYPES.__getitem__),
    ("market", r"(?:at )?(?:the )?(market|mkt)", bool),
    ("gtc", r"(gtc|good (?:till?|until) cancell?ed)", bool),
    ("gtc", r"((?:for the )?day)", lambda _: False),
    ("stop", rf"(?:with a )?stop (?:limit )?(?:at |of )?({NUMBER})", read_price),
    ("display", rf"(?:reserve,? )?(?:showing|show|display(?:ing)?) ?({NUMBER})", read_size),
    ("price", rf"(?:at|(?:a )?price(?: of)?|limit) ?({NUMBER})", read_price),
    ("price", r"(\$?\d*\.\d+)", read_price),
    ("size", rf"(?:for|(?:a )?size(?: of)?)? ?({NUMBER})(?: (?:contracts?|lots?))?", read_size),
)


class BookWords(BrokerWords[c.Book]):
    @says(r"(?P<verb>book|enter|route) IT(?: away)?(?P<terms>(?!.*\bto\b).*)")
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        step = c.Book(context.likeliest().ticket.id, type=OrderType.NOW if words["verb"] == "route" else None)
        return [_with_terms(step, words.get("terms", ""))]

    @says("route IT(?: SIZE)? to PARTY(?: at PRICE)?")
    def read_route_to_a_market(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        """Read an order that is routed to a named exchange, which is a trade with that exchange."""
        price, size = price_if_said(words), size_if_said(words)
        return [context.trade(context.likeliest().ticket.side, words["party"], price, size)]

    def phrase(self, step: c.Book, hand: Hand) -> str:
        return " ".join(["book", hand.it(step.ticket), *_terms(step)])

    def preview(self, step: c.Book, view: FloorView) -> str:
        held = view.held(step.ticket)
        ticket = held.ticket
        if ticket.legs:
            return f"Nothing: the book takes one series at a time, and {ticket.id} is a spread"
        limit = None if step.market or step.type is OrderType.MOA else step.price or ticket.limit
        terms = _terms(structs.replace(step, size=None, price=limit, market=limit is None))
        return f"Send to the book: {ticket.id}, {ticket.side} {step.size or held.balance} {' '.join(terms)}"


class UnbookWords(BrokerWords[c.Unbook]):
    @says("(?:cancel|pull) IT")
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [c.Unbook(context.booked().ticket.id)]

    def phrase(self, step: c.Unbook, hand: Hand) -> str:
        return f"cancel {hand.it(step.ticket)}"

    def preview(self, step: c.Unbook, view: FloorView) -> str:
        return f"Cancel {step.ticket}'s order in the book, and hold it again"


class RebookWords(BrokerWords[c.Rebook]):
    shows_note = True

    @says("(?:(?:cancel (?:and )?)?replace|change|amend) IT(?: with| to)?(?P<terms>.*)")
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        new = _with_terms(c.Book(context.booked().ticket.id), words.get("terms", ""))
        if new == c.Book(new.ticket) or new != c.Book(new.ticket, new.price, new.size):
            raise UnreadableError(
                "A replacement takes a new price, a new size or both. For other terms, cancel and book."
            )
        return [c.Rebook(new.ticket, new.price, new.size)]

    def phrase(self, step: c.Rebook, hand: Hand) -> str:
        return f"replace {hand.it(step.ticket)} with {floor_words.new_terms(step.size, step.price)}"

    def preview(self, step: c.Rebook, view: FloorView) -> str:
        return f"Change {step.ticket}'s order in the book to {floor_words.new_terms(step.size, step.price)}"


def _with_terms(step: c.Book, text: str) -> c.Book:
    """Add to a step the terms of an electronic order, which may be said in any order."""
    terms: dict[str, object] = {}
    while text := text.strip(" ,"):
        fitting = ((key, read, match) for key, pattern, read in _TERMS if (match := re.match(pattern, text)))
        key, read, match = next(fitting, ("", str, None))
        if match is None or key in terms:
            raise UnreadableError(f'I cannot read "{text}". Give each term once, as in "book 30 at 2.05 IOC".')
        terms[key] = read(match[1])
        text = text[match.end() :]
    if "market" in terms and "price" in terms:
        raise UnreadableError("An order has a price or is at the market, not both.")
    return structs.replace(step, **terms)


def _terms(step: c.Book) -> list[str]:
    """The words for whatever differs from a Day order for the ticket's balance at its limit."""
    words = [str(step.size)] if step.size else []
    if step.market:
        words.append("at the market")
    elif step.price is not None:
        words.append(f"at {dollars(step.price)}")
    if step.type:
        words.append(step.type.label)
    if step.display:
        words.append(f"showing {step.display}")
    if step.stop is not None:
        words.append(f"stop {dollars(step.stop)}")
    if step.gtc:
        words.append("GTC")
    return words
