"""Compares the spellings of names and of firms."""

import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

_SUFFIXES = frozenset(("jr", "sr", "ii", "iii", "iv"))
_LEGAL_FORMS = frozenset(
    ("the", "and", "co", "company", "corp", "corporation", "inc", "incorporated", "llc", "llp", "lp", "ltd", "plc")
)
_APOSTROPHES = frozenset("'`´‘’ʹʻʼ′")
# Letters that Unicode does not split into a plain letter and an accent. Case folding has already made ß into ss.
_PLAIN = {
    "ø": "o",
    "ł": "l",
    "đ": "d",
    "ð": "d",
    "ħ": "h",
    "ŧ": "t",
    "ı": "i",
    "æ": "ae",
    "œ": "oe",
    "þ": "th",
    "ё": "е",
}
_WRITTEN_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_OPTIONAL_MARKS = ("LATIN", "GREEK", "HEBREW", "ARABIC")  # in other scripts, a mark makes another letter
_SHORTEST_STEM = 3  # letters, as of "Ben" for "Benjamin"
_SHORTEST_WITH_TYPO = 5

Words = tuple[str, ...]
Key = tuple[str, ...]


class Spelling(NamedTuple):
    """A name in the order in which it is spoken, without case, accents or punctuation."""

    words: Words
    suffix: str  # such as "jr"
    accents: tuple[frozenset[str], ...]  # of each letter
    written_out: str  # its letters with "ue" for "ü" and the like

    @property
    def letters(self) -> str:
        return "".join(self.words)


@lru_cache(maxsize=50_000)
def spelling(name: str) -> Spelling:
    text = unicodedata.normalize("NFKC", name.replace("´", "'")).casefold()
    parts = [_words_of(part) for part in text.split(",")]
    suffix = ""
    for part in parts:
        if part and part[-1] in _SUFFIXES and sum(map(len, parts)) > 2:
            suffix += part.pop()
    spoken = [word for part in (*parts[1:], parts[0]) for word in part] or [text]
    folded = [_fold(word) for word in spoken]
    words = tuple("".join(letter for letter, _ in word) for word in folded)
    accents = tuple(marks for word in folded for _, marks in word)
    written_out = "".join(letter for letter, _ in _fold("".join(spoken).translate(_WRITTEN_OUT)))
    return Spelling(words, suffix, accents, written_out)


@lru_cache(maxsize=50_000)
def firm_key(firm: str) -> str:
    """A firm's name without case, punctuation or legal form, so that "Birch & Co." and "BIRCH" are equal."""
    words = _words_of(unicodedata.normalize("NFKC", firm).casefold().replace(".", ""))
    telling = [word for word in words if word not in _LEGAL_FORMS] or words
    return "".join(letter for letter, _ in _fold("".join(telling)))


def same(one: Spelling, other: Spelling) -> bool:
    """Whether one is the other with some accents or spaces left out. Li Nan is not Lin An, nor Hùng Hưng."""
    if (one.letters, one.suffix) != (other.letters, other.suffix):
        return False
    breaks = [set(accumulate(map(len, each.words))) for each in (one, other)]
    if not (breaks[0] <= breaks[1] or breaks[1] <= breaks[0]):
        return False
    return all(ours <= theirs or theirs <= ours for ours, theirs in zip(one.accents, other.accents, strict=True))


def fuller(old: str, new: str) -> str:
    """Of two spellings of one name or firm, the one with more accents, then more written out, then in both cases."""

    def fullness(text: str) -> tuple[int, int, bool]:
        accented = sum(letter.isalpha() and not letter.isascii() for letter in text)
        written = sum(character not in " ,." for character in text)
        return accented, written, text not in (text.lower(), text.upper())

    return old if fullness(old) > fullness(new) else new


def reordered(one: Spelling, other: Spelling) -> bool:
    return sorted(one.words) == sorted(other.words)


def alike(one: Spelling, other: Spelling) -> bool:
    """Whether the two could be one person's name: reordered, shortened or mistyped."""
    if one.letters == other.letters or one.written_out == other.written_out or reordered(one, other):
        return True
    if _digits(one.letters) != _digits(other.letters):
        return False
    shortened = _shortens(one.words, other.words) or _shortens(other.words, one.words)
    return shortened or _is_typo(one.letters, other.letters)


def index_keys(name: Spelling) -> Iterator[Key]:
    """The keys under which to index a name. The search for any `alike` name nearly always uses one of them."""
    yield from _shared_keys(name)
    yield from (("whole", *key) for key in _whole_forms(name))
    yield from (("short", *key) for key in _short_forms(name))


def search_keys(name: Spelling) -> Iterator[Key]:
    """The keys under which to search for a name. Two short forms never meet, or every Ann would find every other."""
    yield from _shared_keys(name)
    yield from ((kind, *key) for key in _whole_forms(name) for kind in ("whole", "short"))
    yield from (("whole", *key) for key in _short_forms(name))


def _shared_keys(name: Spelling) -> Iterator[Key]:
    letters = name.letters
    yield ("letters", letters)
    yield ("letters", name.written_out)
    for place, letter in enumerate(letters):
        if not letter.isdigit():
            yield ("letters", letters[:place] + letters[place + 1 :])


def _whole_forms(name: Spelling) -> set[Key]:
    """Keys for a name's words in any order, and for its first and last word alone."""
    forms = {tuple(sorted(name.words))}
    if len(name.words) > 2:
        forms.add((*sorted((name.words[0], name.words[-1])), _digits(name.letters)))
    elif len(name.words) == 2:
        forms.add((*sorted(name.words), _digits(name.letters)))
    return forms


def _short_forms(name: Spelling) -> set[Key]:
    """Keys for a name with a word left out, for each word alone, and with the first or last word cut short."""
    words, digits = name.words, _digits(name.letters)
    if len(words) < 2:
        return set()
    forms: set[Key] = {(word,) for word in words}
    forms.update(tuple(sorted(words[:place] + words[place + 1 :])) for place in range(len(words)))
    for cut, kept in ((words[0], words[-1]), (words[-1], words[0])):
        forms.update((*sorted((cut[:length], kept)), digits) for length in (1, *range(_SHORTEST_STEM, len(cut))))
    return forms


def _shortens(short: Words, full: Words) -> bool:
    """Whether each word of one is a word of the other or the start of one, and at least one is whole."""
    left = list(full)
    cut = []
    for word in short:
        if word in left:
            left.remove(word)
        else:
            cut.append(word)
    if len(cut) == len(short):
        return False
    for word in sorted(cut, key=len, reverse=True):
        found = next((each for each in left if _abbreviates(word, each) or _abbreviates(each, word)), None)
        if found is None:
            return False
        left.remove(found)
    return True


def _abbreviates(short: str, full: str) -> bool:
    return full.startswith(short) and (len(short) == 1 or len(short) >= _SHORTEST_STEM)


def _is_typo(one: str, other: str) -> bool:
    """Whether one letter is added, left out or changed, or two neighbours are exchanged."""
    if min(len(one), len(other)) < _SHORTEST_WITH_TYPO:
        return False
    start = 0
    while start < min(len(one), len(other)) and one[start] == other[start]:
        start += 1
    one, other = one[start:], other[start:]
    exchanged = one[:2] == other[:2][::-1] and one[2:] == other[2:]
    return exchanged or one[1:] == other[1:] or one[1:] == other or one == other[1:]


def _digits(text: str) -> str:
    return "".join(filter(str.isdigit, text))


def _words_of(text: str) -> list[str]:
    """Split a text into words. An apostrophe or an invisible character is dropped; other punctuation parts words."""
    kept = []
    for character in text:
        category = unicodedata.category(character)
        if character not in _APOSTROPHES and category != "Cf":
            kept.append(character if category[0] in "LMN" else " ")
    return "".join(kept).split()


def _fold(word: str) -> list[tuple[str, frozenset[str]]]:
    """Each plain letter, with the accents that it had."""
    letters: list[tuple[str, frozenset[str]]] = []
    for character in word:
        if unicodedata.combining(character) and letters and _has_optional_marks(letters[-1][0]):
            letters[-1] = (letters[-1][0], letters[-1][1] | {character})
        else:
            letters += _plain_letters(character)
    return letters


@lru_cache(maxsize=5_000)
def _plain_letters(character: str) -> tuple[tuple[str, frozenset[str]], ...]:
    base, marks = character, list[str]()
    if _has_optional_marks(character):
        base, *marks = list(unicodedata.normalize("NFD", character))
    if base in _PLAIN:
        return tuple((letter, frozenset((base, *marks))) for letter in _PLAIN[base])
    return ((base, frozenset(marks)),)


def _has_optional_marks(letter: str) -> bool:
    return unicodedata.name(letter, "").startswith(_OPTIONAL_MARKS)
