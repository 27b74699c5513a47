"""Compares keys, values and ids whatever their case and spacing, and suggests the nearest known one."""

from collections.abc import Callable, Collection, Iterable
from difflib import get_close_matches

from floorsim.market.typed_text import folded


def suggest(word: str, known: Iterable[str]) -> str:
    """The nearest known word if one is near, and otherwise all of them."""
    choices = {choice.casefold(): choice for choice in known}
    if near := get_close_matches(word.casefold(), choices, n=1):
        return f'; did you mean "{choices[near[0]]}"?'
    return f"; choose from {', '.join(list(choices.values())[:30])}" if choices else ""


def slug(word: str) -> str:
    """A key, a value or an id in the form in which it is compared: "Market_Maker " is "market-maker"."""
    return "-".join(folded(word).replace("_", " ").replace("-", " ").split())


def spelt(word: str, known: Collection[str]) -> str:
    """A word as it was declared, whatever its case and spacing; or as it is, if it is not known."""
    if not word or word in known:
        return word
    wanted = slug(word)
    return next((each for each in known if slug(each) == wanted), word)


def referred(name: str, shipped: Callable[[], Collection[str]]) -> str:
    """An id from another file, spelt as floorsim's own if it is one. Those are slugs, so few need looking up."""
    return name if name == slug(name) else spelt(name, shipped())
