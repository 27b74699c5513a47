"""A sentence as its reader gets it from the grammar: a list of parts, in the order spoken."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeVar

from floorsim.sim.talk.errors import MisfitError
from floorsim.sim.talk.lexicon.figures import Figure
from floorsim.sim.talk.lexicon.words import Word

_T = TypeVar("_T")


@dataclass(frozen=True, eq=False)
class SentencePart:
    """A phrase, or several that a rule has grouped. `kind` is the name of the terminal or the rule."""

    kind: str
    words: tuple[Word, ...]
    after_pause: bool = False
    inner: tuple[str, ...] = ()  # the kinds of a group's phrases
    lead: tuple[str, ...] = ()  # the filler that stood just before it

    def is_(self, *kinds: str) -> bool:
        """Whether it is, or holds, a phrase of one of these kinds."""
        return self.kind in kinds or any(kind in kinds for kind in self.inner)

    @property
    def said(self) -> str:
        return " ".join(word.said for word in self.words).replace(" / ", "/")

    @property
    def figures(self) -> list[Figure]:
        return [word.figure for word in self.words if word.figure]

    @property
    def figure(self) -> Figure:
        return self.figures[0]

    @property
    def name(self) -> str:
        """The id or the key that it names, if any."""
        return next((word.name for word in self.words if word.name), "")


@dataclass(frozen=True)
class Sentence:
    parts: tuple[SentencePart, ...]

    def all(self, *kinds: str) -> list[SentencePart]:
        """The parts of these kinds, not counting phrases inside a group."""
        return [part for part in self.parts if part.kind in kinds]

    def has(self, *kinds: str) -> bool:
        """Whether it holds a phrase of one of these kinds, alone or inside a group."""
        return any(part.is_(*kinds) for part in self.parts)

    def has_word(self, *texts: str) -> bool:
        return any(word.text in texts for part in self.parts for word in part.words)

    @property
    def has_figures(self) -> bool:
        return any(part.figures for part in self.parts if part.kind != "SERIES")

    def choice(self, meanings: Mapping[str, _T], question: str) -> _T | None:
        """The one meaning that its phrases have in a table, if any. Two different meanings raise the question."""
        found = {meaning for kind, meaning in meanings.items() if self.has(kind)}
        if len(found) > 1:
            raise MisfitError(question)
        return found.pop() if found else None

    @property
    def clauses(self) -> list["Sentence"]:
        """Its stretches from one pause to the next."""
        starts = [place for place, part in enumerate(self.parts) if part.after_pause or not place]
        return [Sentence(self.parts[start:end]) for start, end in pairwise([*starts, len(self.parts)])]

    def without(self, *parts: SentencePart) -> "Sentence":
        return Sentence(tuple(part for part in self.parts if part not in parts))
