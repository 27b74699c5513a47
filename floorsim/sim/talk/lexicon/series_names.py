"""Finds the series and strategies that words such as "the April 50s" or "the 50/55 call spread" can mean."""

from collections.abc import Sequence
from itertools import permutations

from floorsim.market.strategies import MONTHS, Contract, comparable, contract, strike_text
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.talk.lexicon.figures import Figure
from floorsim.sim.talk.lexicon.sentence import SentencePart
from floorsim.sim.talk.lexicon.words import FIGURE, KEY, Word
from floorsim.sim.views.view import FloorView, SeriesView

_MONTHS = {month.lower(): number for number, month in enumerate(MONTHS)}
_SHAPES = {
    **{shape: shape for shape in ("vertical", "calendar", "diagonal", "butterfly", "straddle", "strangle", "ratio")},
    **{"time": "calendar", "fly": "butterfly", "flie": "butterfly", "butterflie": "butterfly", "spread": ""},
}


def fitting(words: Sequence[Word], view: FloorView) -> list[str]:
    """The keys of everything on the floor that the words describe. Raises UnreadableError if there is nothing."""
    said = " ".join(word.said for word in words if word.text not in ("in", "on", "for", "the")).replace(" / ", "/")
    fits = [key for key, series in view.series.items() if _fits(words, series, view)]
    if all(word.text in (KEY, "in", "on", "for", "the") for word in words):  # a symbol may also be a series' key
        return [word.name for word in words if word.name in view.series] or fits
    fits = [key for key in view.series if comparable(key) == said] or fits
    if not fits:
        listed = ", ".join(series.name for series in view.series.values())
        raise UnreadableError(f'There is no series "{said}" here. Which do you mean: {listed}?')
    return [key for key in fits if not view.series[key].legs] or fits


def fits_any(words: Sequence[Word], view: FloorView) -> bool:
    return any(_fits(words, series, view) for series in view.series.values())


def with_counts(phrases: list[SentencePart], view: FloorView) -> list[SentencePart]:
    """The phrases, with "for the fifty spreads" as a size unless a spread on the floor has fifty as its one strike."""
    parts = []
    for part in phrases:
        texts = [word.text for word in part.words]
        counts = part.kind == "SERIES" and texts[-3:] == ["the", FIGURE, "spreads"] and texts[0] in ("for", "on", "the")
        if not counts or fits_any(part.words, view):
            parts.append(part)
            continue
        if texts[0] != "the":
            parts.append(SentencePart(texts[0].upper(), part.words[:1], part.after_pause))
        parts.append(SentencePart("COUNTED", part.words[-2:], part.after_pause and texts[0] == "the"))
    return parts


def _fits(words: Sequence[Word], series: SeriesView, view: FloorView) -> bool:
    names = [view.series[leg.series].name for leg in series.legs] or [series.name]
    terms = [each for name in names if (each := contract(name))]
    texts = [word.text.removesuffix("s") for word in words]
    shapes = [_SHAPES[text] for text in texts if text in _SHAPES]
    if shapes and not (series.legs and all(shape in series.name for shape in shapes)):
        return False
    if any(word.name not in (series.key, *(each.root for each in terms)) for word in words if word.text == KEY):
        return False
    months = {_MONTHS[text[:3]] for text in texts if text[:3] in _MONTHS}
    rights = {text for text in texts if text in ("call", "put")}
    if (months and months != {each.month for each in terms}) or (rights and rights != {x.right for x in terms}):
        return False
    strikes = [word.figure for word in words if word.figure]
    if "by" in texts[1:-1]:
        place = texts.index("by")
        ratio = [word.figure for word in (words[place - 1], words[place + 1]) if word.figure]
        if sorted(each.text for each in ratio) == sorted(str(leg.ratio) for leg in series.legs):
            strikes = [each for each in strikes if not any(each is other for other in ratio)]
    return not strikes or _are_strikes(strikes, terms)


def _are_strikes(said: list[Figure], terms: list[Contract]) -> bool:
    """Whether the figures are all the strikes. Spoken ones run together: "fifty fifty five" is heard as 50.55."""
    strikes = {strike_text(each.strike) for each in terms}
    if {comparable(each.text) for each in said} == strikes:
        return True
    if any(each.said[-1].isdigit() for each in said):
        return False
    digits = "".join(each.text.replace(".", "") for each in said)
    return digits in map("".join, permutations(strikes))
