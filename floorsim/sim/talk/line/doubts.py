"""Refuses a line whose sentences can each be read, but whose small words put the whole in doubt.

The grammar passes over filler such as "I" and "er". These checks look at where it stood.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from floorsim.engine import commands as c
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.talk.lexicon import words
from floorsim.sim.talk.lexicon.sentence import SentencePart

_ASKS_LEAVE = re.compile(r"\b(do|did|must|have|am|are|will|can|may) (i|we)\b")
_HESITATIONS = {"um", "umm", "uh", "uhh", "er", "erm", "ah", "oh", "hm", "hmm", "mm", "well"}
# Each group is one term of a step. Said on both sides of a hesitation, the second may be meant to replace the first.
_TERMS = (
    ("AT",),
    ("FOR",),
    ("BOOK", "ROUTE"),
    ("PARTY", "THE_BOOK"),
    ("CUSTOMER", "FACILITATION", "SOLICITED", "REGULAR", "AT_RISK"),
)


def check(text: str, phrases: Sequence[SentencePart], steps: Sequence[TraineeStep | c.Command]) -> None:
    """Raise UnreadableError if the steps that were read may not be what the line means."""
    if all(isinstance(step, c.Ask | c.Wait) or not isinstance(step, c.Command) for step in steps):
        return
    if _ASKS_LEAVE.search(" ".join(word.text for word in words.split(text))):
        raise UnreadableError("That sounds like a question, and a question never trades. What do you do?")
    if phrases[-1].said == "plus":
        raise UnreadableError("Plus what? Give one price and one size.")
    if any(_corrects(phrases[:place], phrases[place:]) for place in range(1, len(phrases))):
        raise UnreadableError("Do you mean both, or only the second? Say the whole of it afresh.")
    if {c.Disclose, c.Show} <= set(map(type, steps)) and _customer_is_the_subject(phrases):
        raise UnreadableError('Do you disclose the order too? Say "customer order" and your price, or only your price.')


def _corrects(before: Sequence[SentencePart], after: Sequence[SentencePart]) -> bool:
    """Whether the speaker hesitates and then gives a term again, as in "lift M1, er, lift the specialist"."""
    if _HESITATIONS.isdisjoint(after[0].lead) or before[-1].is_("AND", "THEN") or after[0].is_("AND", "THEN"):
        return False
    return any(all(any(part.is_(*term) for part in side) for side in (before, after)) for term in _TERMS)


def _customer_is_the_subject(phrases: Sequence[SentencePart]) -> bool:
    """Whether the line is like "customer pays 2.10 for 100", which some say to disclose and others only to bid."""
    if any(phrase.is_("HAVE", "DISCLOSE", "ORDER", "FACILITATION", "SOLICITED") for phrase in phrases):
        return False
    return any(one.kind == "CUSTOMER" and not following.after_pause for one, following in pairwise(phrases))
