"""Searches the rulebook, the glossary and the tables for a rule number, a few words or a plain question."""

import re
from collections import defaultdict
from difflib import get_close_matches
from functools import cache
from math import log

from floorsim.course import rulebook
from floorsim.course.reference import cram_kit, search_words, tables
from floorsim.course.reference.cram_kit import Citation
from floorsim.course.reference.tables import Grid
from floorsim.course.rulebook import Rulebook, RuleEntry, Term
from floorsim.market.typed_text import folded

Found = RuleEntry | Term | Grid

# What a word is worth in each part of a page.
_TITLE, _NUMBERS, _STATEMENT, _SOURCE, _REST = 3.0, 2.0, 1.5, 1.2, 0.6
_LOOSE = 0.6  # what a synonym, or a longer word that begins alike, is worth beside the word itself
_LEAST_SHARE = 0.2  # of the best score, for a page to be listed
_RULE_NUMBER = re.compile(
    r"(?<![\d.$])(?P<rule>9\d\d|441|115|123|(?<=rule )13)(?P<point>\.[1-9])?(?!\d| contract| share| lot)"
    r" ?(?P<ny>ny)?(?:(?<=[53])[ac]\b)?"
    r"(?:,? ?(?:commentary )?(?P<paragraph>\.0\d|\(?[a-h]\b\)?))?(?: ?\(\w{1,3}\))*"
)
_COMPARING = re.compile(r"\b(?:differ\w*|compar\w*|versus|vs|side by side)\b")
_BETWEEN_SIDES = re.compile(r"\b(?:and|or|versus|vs|from|with|to|than)\b|,")


class SearchIndex:
    """Ranks pages by the query's words: a rare word counts for more, and most of all in a title."""

    def __init__(self, book: Rulebook) -> None:
        self._book = book
        grids = (*tables.figures(), tables.crosses(), tables.rule_numbers())
        self._pages: list[Found] = [*book.entries.values(), *book.terms, *grids]
        self._titles = [set(search_words.words(title(page))) for page in self._pages]
        self._weights: dict[str, dict[int, float]] = defaultdict(dict)  # by stem, and then by page
        self._spellings: set[str] = set()
        for number, page in enumerate(self._pages):
            for weight, text in _parts(page):
                spelt = set(search_words.whole_words(text))
                self._spellings |= spelt
                for word in set(map(search_words.stem, spelt)):
                    before = self._weights[word].get(number, 0)
                    self._weights[word][number] = before + (weight / 4 if before else weight)

    def find(self, query: str) -> list[Found]:
        """The pages that answer a query, best first. With no query, every entry."""
        query = " ".join(folded(query).split())
        if not query:
            return list(self._book.entries.values())
        if cited := _RULE_NUMBER.search(query):
            return self._under_rule(cited, _RULE_NUMBER.sub(" ", query))
        named = [page for page in self._pages if folded(title(page)) == query]
        compared = self._compared(query) if _COMPARING.search(query) else []
        return _once_each([*named, *compared, *self._ranked(_COMPARING.sub(" ", query))])

    def _ranked(self, query: str) -> list[Found]:
        readings = [self._readings(word) for word in dict.fromkeys(search_words.whole_words(query))]
        scores: dict[int, float] = defaultdict(float)
        matched: dict[int, int] = defaultdict(int)
        for reading in readings:
            for page, score in self._scores(reading).items():
                scores[page] += score
                matched[page] += 1
        asked = {word for reading in readings for word, worth in reading.items() if worth == 1}
        for page in scores:
            of_query = matched[page] / len(readings)
            of_title = len(self._titles[page] & asked) / (len(self._titles[page]) or 1)
            is_the_term = of_title == 1 and asked <= self._titles[page]
            only_defines = isinstance(self._pages[page], Term) and not is_the_term
            scores[page] *= of_query * (1 + of_title / 3) * (0.7 if only_defines else 1)
        least = _LEAST_SHARE * max(scores.values(), default=0)
        good = [page for page in scores if scores[page] >= least and 2 * matched[page] >= len(readings)]
        return [self._pages[page] for page in sorted(good, key=lambda page: (-scores[page], page))]

    def _readings(self, word: str) -> dict[str, float]:
        """The stems that a typed word may stand for, and the worth of each."""
        meant = {search_words.stem(word)}
        loose = search_words.synonyms(search_words.stem(word))
        if word.isalpha():
            begun = {search_words.stem(each) for each in self._spellings if each.startswith(word)}
            if meant <= self._weights.keys() or loose:
                loose |= begun if len(word) > 3 else set()
            else:
                meant = begun or set(map(search_words.stem, get_close_matches(word, self._spellings, 1, 0.82)))
        return dict.fromkeys(loose, _LOOSE) | dict.fromkeys(meant, 1.0)

    def _scores(self, reading: dict[str, float]) -> dict[int, float]:
        """Each page's score for one word of a query. A rare synonym counts for no more than the word itself."""
        rarities = {
            word: log(1 + len(self._pages) / len(self._weights[word])) for word in reading & self._weights.keys()
        }
        ceiling = max(
            (rarity for word, rarity in rarities.items() if reading[word] == 1), default=log(len(self._pages))
        )
        scores: dict[int, float] = {}
        for word, rarity in rarities.items():
            for page, weight in self._weights[word].items():
                scores[page] = max(scores.get(page, 0), reading[word] * weight * min(rarity, ceiling))
        return scores

    def _under_rule(self, cited: re.Match[str], other_words: str) -> list[Found]:
        """The entries on a rule number: those of the very paragraph first, or those that the other words find."""
        family = [each for each in cram_kit.shipped().citations if each.number.startswith(cited["rule"])]
        family.sort(key=lambda citation: _distance(citation, cited))
        ids = [rule for citation in family for rule in citation.rules]
        ids += [entry.id for entry in self._book.entries.values() if f"Rule {cited['rule']}" in entry.source]
        entries: list[Found] = [self._book.entries[rule] for rule in ids if rule in self._book.entries]
        by_words = self._ranked(other_words)
        if not entries:
            return by_words
        return _once_each([*(page for page in by_words if page in entries), *entries, tables.rule_numbers()])

    def _compared(self, query: str) -> list[Found]:
        """A table of the things that a query compares, if it names two or more, followed by their entries."""
        sides = [_COMPARING.sub(" ", side) for side in _BETWEEN_SIDES.split(query)]
        sides = [side for side in sides if search_words.words(side)]
        meant = [self._meant(side) - {"cros", "order"} for side in sides]
        crosses = [
            cross
            for cross in cram_kit.shipped().crosses
            if any(set(search_words.words(word)) in meant for word in cross.words)
        ]
        if len(crosses) > 1:
            return [tables.crosses(crosses), *(self._book.entries[cross.see] for cross in crosses)]
        if "cros" in self._meant(query) and len(sides) == 1:
            return [tables.crosses()]
        entries = list(dict.fromkeys(filter(None, map(self._entry_on, sides))))
        return [tables.comparison(entries[:3]), *entries] if len(entries) > 1 else []

    def _meant(self, text: str) -> set[str]:
        readings = map(self._readings, search_words.whole_words(text))
        return {word for reading in readings for word, worth in reading.items() if worth == 1}

    def _entry_on(self, subject: str) -> RuleEntry | None:
        words = set(search_words.words(subject))
        named = [page for page, own in zip(self._pages, self._titles, strict=True) if own == words]
        for page in (*named, *self._ranked(subject)):
            if isinstance(page, RuleEntry):
                return page
            if isinstance(page, Term) and page.see:
                return self._book.entries.get(page.see)
        return None


@cache
def shipped() -> SearchIndex:
    return SearchIndex(rulebook.shipped())


def title(page: Found) -> str:
    return page.term if isinstance(page, Term) else page.title


def _parts(page: Found) -> list[tuple[float, str]]:
    """A page's texts, the weightiest first."""
    if isinstance(page, Term):
        return [(_TITLE, " ".join((page.term, *page.also))), (_STATEMENT, page.meaning)]
    if isinstance(page, Grid):
        cells = " ".join(cell for row in page.rows for cell in row)
        return [(_TITLE, f"{page.title} table"), (_STATEMENT, " ".join((*page.headings, page.note))), (_REST, cells)]
    numbers = " ".join(f"{fact.value} {fact.what}" for fact in cram_kit.shipped().facts_on(page.id))
    return [
        (_TITLE, page.title),
        (_NUMBERS, f"{page.id} {numbers}"),
        (_STATEMENT, page.statement),
        (_SOURCE, f"{page.source.partition(',')[2]} {page.chapter.title}"),
        (_REST, " ".join((page.example, page.why, *page.readings, *page.details))),
    ]


def _distance(citation: Citation, cited: re.Match[str]) -> tuple[bool, bool, bool]:
    """A sort key that puts first the citation that is most like the one typed."""
    own = _RULE_NUMBER.search(f"rule {citation.number.casefold()}")
    assert own is not None
    paragraphs = [(each["paragraph"] or "").strip("()") for each in (own, cited)]
    return own["point"] != cited["point"], paragraphs[0] != paragraphs[1], own["ny"] != cited["ny"]


def _once_each(pages: list[Found]) -> list[Found]:
    return list(dict.fromkeys(pages))
