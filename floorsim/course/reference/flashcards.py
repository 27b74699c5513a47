"""Flashcards made from the cram kit, and a trainee's way through a deck of them."""

from collections.abc import Iterable, Iterator
from functools import cache
from hashlib import sha256

from msgspec import Struct, structs

from floorsim.course.reference import cram_kit, tables

COMES_BACK_AFTER = 3  # other cards


class Flashcard(Struct, frozen=True):
    id: str
    front: str
    back: str
    source: str
    see: str = ""  # an entry of the rulebook, or a term of the glossary


class CardDeck(Struct, frozen=True):
    title: str
    cards: dict[str, Flashcard]


class Pile(Struct, frozen=True):
    """Where a trainee stands in a deck: the ids of the cards still to come, of those known, and of those missed."""

    waiting: tuple[str, ...] = ()
    known: tuple[str, ...] = ()
    missed: tuple[str, ...] = ()  # at any time in this round
    round: int = 0

    def fitted_to(self, deck: CardDeck) -> "Pile":
        """The pile without the cards that have left the deck, and with those that it has not seen shuffled in last."""
        waiting, known, missed = (
            tuple(card for card in cards if card in deck.cards) for cards in (self.waiting, self.known, self.missed)
        )
        unseen = self._shuffled(card for card in deck.cards if card not in waiting + known)
        return Pile(waiting + unseen, known, missed, self.round)

    def knew_it(self) -> "Pile":
        return structs.replace(self, waiting=self.waiting[1:], known=(*self.known, self.waiting[0]))

    def again(self) -> "Pile":
        """Put the top card back, a few cards down."""
        card, *rest = self.waiting
        rest.insert(COMES_BACK_AFTER, card)
        return structs.replace(self, waiting=tuple(rest), missed=tuple(dict.fromkeys((*self.missed, card))))

    def next_round(self, *, missed_only: bool) -> "Pile":
        """Begin again in a new order, with every card or with those that were missed."""
        wanted = self.missed if missed_only else self.waiting + self.known
        fresh = Pile(known=tuple(card for card in self.known if card not in wanted), round=self.round + 1)
        return structs.replace(fresh, waiting=fresh._shuffled(wanted))

    def _shuffled(self, cards: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(cards, key=lambda card: sha256(f"{self.round} {card}".encode()).digest()))


@cache
def decks() -> tuple[CardDeck, ...]:
    """A deck for each group of numbers, and one each for the crosses, the tables and the rule numbers."""
    by_title = {
        group.title: [Flashcard(fact.id, fact.what, fact.value, fact.source, fact.see) for fact in group.facts]
        for group in cram_kit.shipped().groups
    }
    first, *others = by_title.items()
    made = [first, ("The five crosses", list(_cross_cards())), *others]
    made[-1:-1] = [("Widths and error amounts", list(_table_cards())), ("Rule numbers", list(_rule_number_cards()))]
    return tuple(CardDeck(title, {card.id: card for card in cards}) for title, cards in made)


def _cross_cards() -> Iterator[Flashcard]:
    questions = {
        "who": "Whose orders make {}?",
        "size": "What is the minimum size for {}?",
        "steps": "What must you ask and disclose before {}?",
        "price": "At what price may {} be done?",
        "priority": "Who has priority in {}?",
        "guarantee": "What is the other side guaranteed in {}?",
        "trap": "What is the classic mistake in {}?",
    }
    source = tables.crosses().source
    for cross in cram_kit.shipped().crosses:
        named = f"{'an' if cross.name[0] in 'AEIOU' else 'a'} {cross.name.lower()} cross"
        for aspect, question in questions.items():
            yield Flashcard(f"{cross.kind} {aspect}", question.format(named), getattr(cross, aspect), source, cross.see)


def _table_cards() -> Iterator[Flashcard]:
    questions = {
        ("quote-widths", 1): "Widest quote in the opening auction, with a bid of {}",
        ("legal-widths", 2): "Legal width of a long-dated series, with a bid of {}",
        ("obvious-errors", 1): "Minimum amount for an obvious error, at a theoretical price of {}",
    }
    grids = {grid.id: grid for grid in tables.figures()}
    for (name, column), question in questions.items():
        grid = grids[name]
        for row in grid.rows:
            yield Flashcard(f"{name} {row[0]}", question.format(row[0]), row[column], grid.source, grid.rules[0])


def _rule_number_cards() -> Iterator[Flashcard]:
    grid = tables.rule_numbers()
    entries = {citation.number: citation.rules[0] for citation in cram_kit.shipped().citations}
    for number, about in grid.rows:
        yield Flashcard(f"rule {number}", f"What does Rule {number} cover?", about, grid.source, entries[number])
