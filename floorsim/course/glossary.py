"""Finds the glossary's terms in a text, so that each can explain itself where it stands."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from floorsim.course import rulebook
from floorsim.course.rulebook import Term

_WORD = re.compile(r"\w+(?:[-/]\w+)*")
_MOST_WORDS = 5


class TermMention(NamedTuple):
    """A term, and where a text has it."""

    start: int
    end: int
    term: Term


@lru_cache(256)
def mentions(text: str, *, label: bool = False) -> tuple[TermMention, ...]:
    """The first mention of each term, the longest where several overlap. Everyday words count only in a `label`."""
    words = list(_WORD.finditer(text))
    found: dict[Term, TermMention] = {}
    reached = 0
    for number, first in enumerate(words):
        if first.start() < reached or _singular(first[0].casefold()) not in _first_words():
            continue
        for last in reversed(words[number : number + _MOST_WORDS]):
            if term := _named(text[first.start() : last.end()]):
                if label or not term.everyday:
                    found.setdefault(term, TermMention(first.start(), last.end(), term))
                reached = last.end()
                break
    return tuple(found.values())


def meaning(term: Term, *, in_exam: bool) -> str:
    """What may be told of a term. A definition can hold a rule, so an exam tells only what a label stands for."""
    return term.stands_for if in_exam else term.meaning


def _named(words: str) -> Term | None:
    spellings = (words, _singular(words), words.casefold(), _singular(words.casefold()))
    return next((_by_spelling()[each] for each in spellings if each in _by_spelling()), None)


def _singular(words: str) -> str:
    return words.removesuffix("es") if words.endswith("sses") else re.sub(r"(?<!s)s$", "", words)


@cache
def _by_spelling() -> dict[str, Term]:
    return {spelling: term for term in rulebook.shipped().terms for spelling in (*_spellings(term), *term.also)}


@cache
def _first_words() -> frozenset[str]:
    return frozenset(_singular(spelling.split()[0].casefold()) for spelling in _by_spelling())


def _spellings(term: Term) -> Iterator[str]:
    """The names in a heading such as "On-auction order (MOA, LOA)". Initials keep their case: NOW is not "now"."""
    names, _, aside = term.term.removesuffix(")").partition(" (")
    for name in names.split(", "):
        yield name if name.split()[0].isupper() else name.casefold()
    yield from (initials for initials in aside.split(", ") if initials.isupper())
