"""Finds the names that only the desk has: its callers, its tickets that are not yet written, and a firm given up."""

import re
from collections.abc import Collection

from floorsim.market.typed_text import folded
from floorsim.sim.talk.lexicon import words
from floorsim.sim.talk.lexicon.words import TICKET, Word
from floorsim.sim.views.view import FloorView

CALLER, FIRM = "@caller", "@firm"

_GIVE_UP = re.compile(
    r"""(?<!\bno\ )\b(?:the\ )?giv(?:e|ing)[- ]?up\b (?:'s|\ (?:is|to)\b)? [\s:]*
    (?: ["“](?P<quoted>[^"“”]+)["”] | (?P<bare>[^,;?!"“”]+) )""",
    re.IGNORECASE | re.VERBOSE,
)
# After "give up" these begin the rest of the sentence. A firm with such a name is put in quotation marks.
_NO_FIRMS = re.compile(r"on|for|and|or|then|to|is|at|all|no|not|who|whom|please|again|firm|customer|open\w*|clos\w*")


def words_of(line: str, view: FloorView, vocabulary: Collection[str]) -> list[Word]:
    """The words of a line, with one word in place of each name. A firm's name keeps its spelling."""
    names = [(TICKET, paper.id, paper.id) for paper in view.papers]
    names += [(CALLER, paper.caller, paper.caller) for paper in view.papers if paper.caller]
    found: list[Word] = []
    start = 0
    for match in _GIVE_UP.finditer(line):
        firm, end = _firm(match, vocabulary)
        if firm:
            found += words.with_names(words.split(line[start : match.start()]), view, vocabulary, names)
            found.append(Word(FIRM, f"give up {firm}", name=firm))
            start = end
    return found + words.with_names(words.split(line[start:]), view, vocabulary, names)


def _firm(match: re.Match[str], vocabulary: Collection[str]) -> tuple[str, int]:
    """The name after "give up", and where it ends. It runs up to a word of the grammar that has no capital."""
    if match["quoted"]:
        return match["quoted"].strip(), match.end()
    name = ""
    for token in re.finditer(r"\S+", match["bare"]):
        if not name and _NO_FIRMS.fullmatch(folded(token[0]).rstrip(".:")):
            break
        is_plain_talk = all(word.text in vocabulary for word in words.split(token[0])[:1]) and not token[0].istitle()
        if name and (name[-1] in ".:" or is_plain_talk):
            break
        name = match["bare"][: token.end()]
    return name.rstrip(".:"), match.start("bare") + len(name.rstrip(".:"))


def firm_phrase(name: str) -> str:
    """A firm's name as it is typed after "give up"."""
    return name if re.fullmatch(r"[^\W_]+", name) and not _NO_FIRMS.fullmatch(folded(name)) else f'"{name}"'


def ticket_phrase(name: str) -> str:
    """A ticket's id, after the word "ticket" if it could be taken for a number or a plain word."""
    return name if re.fullmatch(r"[A-Za-z]+\d+", name) else f"ticket {name}"
