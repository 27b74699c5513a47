"""The question, its lawful answers, and what a seat is sent of them."""

import re
from collections.abc import Mapping, Sequence

from msgspec import Struct, structs

THE_BOOK = "The book"
THE_CONTRA = ("The firm", "The solicited party")  # by whether it is solicited
LEFT_OVER = "Left over"

Shares = tuple[int, ...]  # contracts, for each of a question's parties


class ShareQuestion(Struct, frozen=True):
    """All that is needed to divide `total` contracts among the `parties`, the last of which is LEFT_OVER."""

    order: str
    facts: tuple[str, ...]
    parties: tuple[str, ...]
    total: int

    def in_words(self, shares: Shares) -> str:
        return ", ".join(_share(party, size) for party, size in zip(self.parties, shares, strict=True) if size)


class LawfulShares(Struct, frozen=True):
    """One right answer. Up to `either` contracts of the contra side's may as lawfully go to the book's dealers."""

    shares: Shares
    working: tuple[str, ...]
    either: int = 0


class KeyedQuestion(Struct, frozen=True):
    """A question, and its answer under each accepted reading, the plainest first."""

    question: ShareQuestion
    answers: tuple[LawfulShares, ...]

    def accepts(self, shares: Shares) -> bool:
        return any(self._fits(shares, lawful) for lawful in self.answers)

    def answer_lines(self) -> list[str]:
        first, *others = (self.question.in_words(each.shares) for each in self.answers)
        return [f"{first}.", *(f"As lawful, on another reading: {each}." for each in others)]

    def renamed(self, names: Mapping[str, str]) -> "KeyedQuestion":
        """The same division, with each of these ids replaced."""
        if not names:
            return self
        ids = re.compile(rf"(?<![\w/.])(?:{'|'.join(map(re.escape, names))})(?![\w/])")

        def lines(texts: Sequence[str]) -> tuple[str, ...]:
            return tuple(ids.sub(lambda found: names[found[0]], text) for text in texts)

        asked = self.question
        question = ShareQuestion(lines([asked.order])[0], lines(asked.facts), lines(asked.parties), asked.total)
        return KeyedQuestion(question, tuple(structs.replace(x, working=lines(x.working)) for x in self.answers))

    def _fits(self, shares: Shares, lawful: LawfulShares) -> bool:
        given = zip(self.question.parties, shares, lawful.shares, strict=True)
        excess = {party: size - due for party, size, due in given if size != due}
        moved = excess.pop(THE_BOOK, 0)
        if not moved:
            return not excess
        return 0 < moved <= lawful.either and any(excess == {contra: -moved} for contra in THE_CONTRA)


class Poll(Struct, frozen=True):
    """A division that has been put to a class. It calls the members by id, and `names` has what a seat calls them."""

    id: str
    division: KeyedQuestion
    names: dict[str, str]
    shown: bool = False  # the answer has been shown, and no more are taken

    @property
    def named(self) -> KeyedQuestion:
        return self.division.renamed(self.names)


class PollSheet(Struct, frozen=True):
    """A seat's part in a poll. It has no `answers`, and is not `right`, until the instructor shows them."""

    id: str
    question: ShareQuestion
    given: Shares = ()
    answers: tuple[LawfulShares, ...] = ()
    right: bool = False


def _share(party: str, size: int) -> str:
    if party == LEFT_OVER:
        return f"{size} {party.lower()}"
    return f"{size} to {party.lower() if party in (THE_BOOK, *THE_CONTRA) else party}"


def sheet_for(poll: Poll, answered: str, shares: Shares) -> PollSheet:
    """What a seat is sent, whose last answer was `shares`, to the poll with the id `answered`."""
    division, given = poll.named, shares if answered == poll.id else ()
    if not poll.shown:
        return PollSheet(poll.id, division.question, given)
    return PollSheet(poll.id, division.question, given, division.answers, bool(given) and division.accepts(given))


def complaint(poll: Poll | None, poll_id: str, shares: Shares) -> str:
    """Why a seat's answer cannot be taken, or nothing."""
    if poll is None or poll.id != poll_id:
        return "That question is over."
    if poll.shown:
        return "The answer has been shown, so yours came too late."
    question = poll.division.question
    if len(shares) != len(question.parties) or sum(shares) != question.total:
        return f"Give a number for each party. They must add up to {question.total}."
    return ""
