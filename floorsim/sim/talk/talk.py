"""The talk line: floor language in, steps out. It sees only the view, so it can give nothing away."""

import re
from difflib import SequenceMatcher, get_close_matches

from floorsim.engine import commands as c
from floorsim.market.typed_text import folded, ungrouped
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.talk import spread_talk, step_words
from floorsim.sim.talk.grammar import NUMBER, Grammar
from floorsim.sim.talk.phrase_context import PhraseContext, UnreadableError
from floorsim.sim.talk.steps import asking
from floorsim.sim.views.view import FloorView

LONGEST = 200  # characters of a line that are read

_COURTESIES = re.compile(
    r"^(?:(?:ok|okay|now|then|please|can i|i have|ive got|ill|i will|i am|im|i|lets) )+| (?:please|thanks)$"
)
_WITH_CONTINGENCY = re.compile(f"(?P<rest>.+?),? {asking.CONTINGENCY}")
_NEAR_ENOUGH = 0.6  # the likeness at which a phrase is offered as what the trainee meant
_GRAMMAR = Grammar(step_words.BROKER_WORDS.values())


def read(text: str, view: FloorView) -> list[TraineeStep]:
    """The steps that a line stands for. Raises UnreadableError with the nearest thing that can be said."""
    said, context = PhraseContext.taken_from(_tidy(text[:LONGEST]), view)
    if steps := _steps(said, context):
        return steps
    joined = _WITH_CONTINGENCY.fullmatch(said)
    if joined and (steps := _steps(joined["rest"], context)):
        return [asking.vocalise(joined["type"], context), *steps]
    phrase, likeness = _nearest(said, view)
    if likeness < _NEAR_ENOUGH:
        raise UnreadableError(f'I cannot read that. The nearest phrase is "{phrase}"; say "help" for them all.')
    raise UnreadableError(f'I cannot read that. Did you mean "{phrase}"?')


def _steps(said: str, context: PhraseContext) -> list[TraineeStep] | None:
    return spread_talk.read(_GRAMMAR, said, context) or _GRAMMAR.read(said, context)


def _tidy(text: str) -> str:
    """Put a line in lower case, and take out its punctuation and its courtesies."""
    text = folded(ungrouped(text)).replace("@", " at ").replace("…", " ")
    text = re.sub(r"['`´\"]", "", text)
    text = re.sub(r"(?<=\d) ?\$(?! ?[\d.])", "", text)  # as in 2,10 $
    text = " ".join(re.sub(r"[!?;:()]|[.,](?!\d)|(?<!\d),|(?<=[a-z])-(?=[a-z])", " ", text).split())
    return _COURTESIES.sub("", text)


def _nearest(said: str, view: FloorView) -> tuple[str, float]:
    """The example phrase that is most like a line, with its likeness from 0 to 1."""
    numbers = re.findall(rf"(?<![a-z\d.]){NUMBER}", said)
    price = next((number for number in numbers if re.search(r"[.,]\d\d?$", number)), "PRICE")
    size = next((number for number in numbers if number != price), "SIZE")
    words = said.split()
    phrases = _examples_with(price, size, words, view)
    # A word that names an action counts for more than any likeness of letters.
    signs = {"bid": " for ", "offer": f"{size} at ", "cross": "cross ", "buy": "buy ", "sell": "sell "}
    meant = [phrase for phrase in phrases if any(signs[word] in phrase for word in words if word in signs)]
    likeness = {phrase: SequenceMatcher(None, said, phrase.lower()).ratio() for phrase in meant or phrases}
    phrase = max(likeness, key=likeness.__getitem__)
    return phrase, 1 if meant else likeness[phrase]


def _examples_with(price: str, size: str, words: list[str], view: FloorView) -> list[str]:
    """The simpler example phrases, with the trainee's own price, size, party and kind of cross put in."""
    parties = {folded(member.id): member.id for member in view.crowd} | {c.BOOK: "the book"}
    party = next((parties[word] for word in words if word in parties), "WHOM")
    kind = next((near[0] for word in words if (near := get_close_matches(word, list(c.CrossKind), 1))), "KIND")
    own = {"2.10": price, "100": size, "48": size, "32": size, "M1": party}
    phrases = [
        re.sub(r"2\.10|100|48|32|M1", lambda found: own[found[0]], phrase).replace(" facilitation", f" {kind}")
        for phrase, _ in step_words.PHRASES
        if not phrase.endswith(" up") and " and " not in phrase and "error" not in phrase
        if any(held.ticket.legs for held in view.tickets) or not re.search("APR|debit", phrase)
    ]
    return [*phrases, "customer order", "solicited order"]
