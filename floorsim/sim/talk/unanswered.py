"""Questions that nobody on the floor answers, such as those about a rule, a greek or the news.

Each gets the same reply, so that none can give a ruling away. They are known by their subject, because a question in
unknown words may as well be a call for a market.
"""

import re
from collections.abc import Iterator
from itertools import groupby

from floorsim.sim.talk.grammar import Grammar
from floorsim.sim.talk.lexicon.words import Word
from floorsim.sim.talk.questions import FloorQuestion
from floorsim.sim.views.view import FloorView

_OPENING = re.compile(
    r"(what|how|who|whose|where|when|why|which|is|are|am|was|does|do (i|we|you)|did|has|will|can|may|must|any) "
)
_SUBJECTS = re.compile(
    r"^(why|when)\b|\b("
    r"entitle\w*|share|percent\w*|guarantee\w*|allocation|participation|owed|allowed|permitted|legal|lawful|rules?"
    r"|required|supposed|eligible|qualif\w+|minimum|maximum|ticks?|increment|mpv|room|kind of cross|happens"
    r"|(firm|crowd) (can )?(take|get|keep)s?|should i do|do i do|how long|(what|much) time"
    r"|instructions|held|many market makers|close|closing|bell|expir\w+"
    r"|delta|gamma|theta|vega|greeks|implied|vol|volatility|volume|oi|theo\w*|fair value|news|earnings|dividends?"
    r"|commissions?|fees?|margin|halted|weather|lunch|name|who is (the|my) client|which side|hear me"
    r"|(is|are) (a|the) (market maker|broker|specialist)|is @party a|is the (trading |floor )?official"
    r")\b|%"
)
_CALLS_FOR_A_MARKET = re.compile(r"(?<!is the )\b(market(?! maker)|quote)\b")
_PROPOSES = re.compile(r"^why (?!(is|are|did|does|was) )|^when (?!(is|are|do|does|did|will) )")
_ASIDES = ("PARTY", "OFFICIAL", "BOOTH", "SORRY")


def asked(words: list[Word], grammar: Grammar, view: FloorView) -> FloorQuestion | None:
    """The question, if the words are one on such a subject and nothing more. One with a price in it may be a quote."""
    clauses = [list(run) for is_a_mark, run in groupby(words, lambda word: word.text in ",?") if not is_a_mark]
    clauses = [run for run in clauses if not all(part.kind in _ASIDES for part in grammar.phrases(run))]
    if len(clauses) != 1:
        return None
    text = re.sub(r"^((so|and|hey|ok|okay|um|uh) )+", "", " ".join(word.text for word in clauses[0]))
    phrases = grammar.phrases(clauses[0])
    has_a_price = any(not part.figure.is_whole for part in phrases if part.kind == "NUMBER")
    goes_on = any(part.is_("AND", "THEN") for part in phrases[1:])
    if has_a_price or goes_on or not _OPENING.match(text) or not _SUBJECTS.search(text):
        return None
    if _CALLS_FOR_A_MARKET.search(text) or _PROPOSES.search(text):
        return None
    return FloorQuestion("Ask, though nobody here can tell you", _reply, view.current)


def _reply(question: FloorQuestion, view: FloorView) -> Iterator[str]:
    yield "Booth: Nobody here can tell you that."
