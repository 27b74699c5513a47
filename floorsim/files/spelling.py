"""Compares keys, values and ids whatever their case and spacing, and suggests the nearest known one."""

from collections.abc import Callable, Collection, Iterable
from difflib import get_close_matches

from floorsim.market.typed_text import folded


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of an error message, which offers the nearest known word, or lists them all if none is near."""
    choices = {choice.casefold(): choice for choice in known}
    if near := get_close_matches(word.casefold(), choices, n=1):
        return f'; did you mean "{choices[near[0]]}"?'
    return f"; choose from {', '.join(list(choices.values())[:30])}" if choices else ""


def unknown(noun: str, word: str, known: Iterable[str]) -> str:
    """The cause of an error for a word that is not among the known ones, with a suggestion."""
    return f'unknown {noun} "{word}"{suggest(word, known)}'


def slug(word: str) -> str:
    """A key, a value or an id in the form in which it is compared: "Market_Maker " is "market-maker"."""
    return "-".join(folded(word).replace("_", " ").replace("-", " ").split())


def as_declared(word: str, known: Collection[str]) -> str:
    """The known word that matches this one, whatever its case and spacing. An unknown word is returned unchanged."""
    if not word or word in known:
        return word
    wanted = slug(word)
    return next((each for each in known if slug(each) == wanted), word)


def as_shipped(name: str, shipped: Callable[[], Collection[str]]) -> str:
    """An id as floorsim's shipped content spells it, or unchanged if there is no such id.

    Every shipped id is a slug, so the content is not loaded for a name that is already one.
    """
    return name if name == slug(name) else as_declared(name, shipped())
