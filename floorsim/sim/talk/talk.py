"""The talk line: floor language in, steps or questions out. It sees only the view, so it can give nothing away.

A wrong reading costs the trainee a breach, and a refusal costs nothing. So every word of a line must be accounted
for, and whatever could mean two things gets a question back.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from itertools import groupby
from threading import Lock

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.files.spelling import suggest
from floorsim.market.typed_text import folded
from floorsim.sim.journal.entries import TraineeStep
from floorsim.sim.situations.realism import Realism
from floorsim.sim.talk import questions, statements, step_words, unanswered
from floorsim.sim.talk.desk import calls
from floorsim.sim.talk.desk import names as desk_names
from floorsim.sim.talk.desk.phrases import ONLY_AT_THE_DESK
from floorsim.sim.talk.errors import MisfitError, UnreadableError
from floorsim.sim.talk.grammar import UNKNOWN, Grammar, SentenceKind, kinds_of
from floorsim.sim.talk.lexicon import series_names, shorthand, words
from floorsim.sim.talk.lexicon.figures import Figure
from floorsim.sim.talk.lexicon.sentence import SentencePart
from floorsim.sim.talk.lexicon.vocabulary import CONTRACTIONS, SPELLINGS
from floorsim.sim.talk.line import doubts, second_reading, sequence
from floorsim.sim.talk.phrase_context import PhraseContext
from floorsim.sim.talk.questions import FloorQuestion
from floorsim.sim.views import fading
from floorsim.sim.views.view import FloorView

LONGEST = 200  # characters in a line

_BUILDING = Lock()
_MOST_PHRASES = 40
_MOST_STEPS = 8
_CONTINGENCIES = ("AON", "FOK", "IOC")  # they may follow any sentence without a pause
_HELP = 'say "help" for the phrases'
_TOO_MUCH = "That is too much for one breath. Say one thing at a time."
_ASKING_VERBS = ("is", "are", "has", "have", "was")
_HEDGES = {
    "NEGATION": 'With "{}" in it, that does nothing. What do you want to do?',
    "CONDITION": 'The floor takes no "{}". What do you do now?',
    "PAST": '"{}" tells of the past. What do you do now?',
    "THEIR_DEED": '"{}" tells what someone else does. What do you do?',
    "REMARK": '"{}" is a remark. What do you want to do?',
    "CORRECTION": 'What stands after "{}"? Say the whole of it afresh.',
}

_REPEATING = ("again", "once more", "repeat")  # they may stand before or after a call that is made anew

_Meaning = TraineeStep | FloorQuestion | None  # None stands for a "then"


@dataclass(frozen=True)
class Heard:
    """What a line means: steps to take, or else questions to answer."""

    steps: list[TraineeStep]
    questions: list[FloorQuestion]

    def preview(self, view: FloorView) -> str:
        """What sending the line will do."""
        previews = [step_words.preview(step, view) for step in self.steps]
        deeds = "; then ".join(previews + [question.preview for question in self.questions])
        return ". ".join(filter(None, (deeds, statements.reminder(self.steps, view))))

    def answers(self, view: FloorView) -> list[str]:
        """The answers to its questions, each line with its speaker."""
        return [line for question in self.questions for line in question.answer(view)]


def grammar() -> Grammar:
    """The floor's grammar, which is built when it is first needed. Any thread may ask for it."""
    with _BUILDING:
        return _built_grammar()


@cache
def _built_grammar() -> Grammar:
    kinds = [kind for declaration in step_words.BROKER_WORDS.values() for kind in kinds_of(declaration)]
    return Grammar([*kinds, questions.read])


def hear(text: str, view: FloorView) -> Heard:
    """What a line means. Raises UnreadableError, with a question or advice, if that is not certain."""
    try:
        return _heard(text, view)
    except UnreadableError:
        if len(text) <= LONGEST and (question := unanswered.asked(_words(text, view), grammar(), view)):
            return Heard([], [question])
        raise


def _heard(text: str, view: FloorView) -> Heard:
    if not view.papers or len(text) > LONGEST:
        return _heard_in_the_crowd(text, view)
    try:
        steps = _steps_at_the_desk(text, view)
    except MisfitError as misfit:
        try:
            return _heard_in_the_crowd(text, view)
        except UnreadableError:
            raise UnreadableError(str(misfit)) from None
    return Heard(steps, []) if steps else _heard_in_the_crowd(text, view)


def _steps_at_the_desk(text: str, view: FloorView) -> list[TraineeStep]:
    """The desk's steps that a line stands for. With none, or with a MisfitError, it may still be for the crowd."""
    said = desk_names.words_of(text, view, grammar().desk_vocabulary)
    phrases = grammar().phrases(said, at_desk=True)
    if answer := calls.yes_or_no(said, phrases, view):
        phrases = grammar().phrases(answer, at_desk=True)
    if len(phrases) > _MOST_PHRASES:
        raise UnreadableError(_TOO_MUCH)
    reader = _LineReader(phrases, grammar().desk_kinds)
    is_all_known = not any(phrase.kind == UNKNOWN or phrase.kind in _HEDGES for phrase in phrases)
    steps = _steps(reader.meanings(PhraseContext(view))) if is_all_known else []
    if steps and said[0].text in _ASKING_VERBS and not isinstance(steps[0], c.Query | c.ReadBack):
        raise UnreadableError("That sounds like a question. What do you do?")
    if steps:
        return steps
    if any(phrase.is_(*ONLY_AT_THE_DESK) for phrase in phrases):
        _check_unhedged(phrases)
        raise UnreadableError(str(reader.misfit or _about_desk_line(phrases)))
    if reader.misfit:
        raise reader.misfit
    return []


def _about_desk_line(phrases: list[SentencePart]) -> str:
    """The reply to a line that is meant for the desk, and makes none of its sentences."""
    unknown = next((phrase.said for phrase in phrases if phrase.kind == UNKNOWN), "")
    if unknown in grammar().vocabulary or unknown in grammar().desk_vocabulary or not unknown:
        return f"I cannot read that. Speak to the client and to the crowd in separate lines, or {_HELP}."
    return f'I cannot read "{unknown}". Say it another way, or {_HELP}.'


def _heard_in_the_crowd(text: str, view: FloorView) -> Heard:
    phrases = known_phrases(text, view)
    try:
        return _heard_in(phrases, text, view)
    except UnreadableError:
        if (restated := second_reading.restated(phrases, view)) != phrases:
            with suppress(UnreadableError):
                heard = _heard_in(restated, text, view)
                doubts.check(text, phrases, heard.steps)
                return heard
        raise


def _heard_in(phrases: list[SentencePart], text: str, view: FloorView) -> Heard:
    meanings = _repeated_call(phrases, view) or _LineReader(phrases).read(PhraseContext(view))
    steps = _steps(meanings)
    asked = [each for each in meanings if isinstance(each, FloorQuestion)]
    if asked and steps:
        raise UnreadableError("Is that a question or a step? Ask first, and then act.")
    doubts.check(text, phrases, steps)
    _check_still_live(steps, phrases, view)
    steps = sequence.in_order([_steps(turn) for _, turn in groupby(meanings, lambda each: each is None)])
    return Heard(statements.completed(steps, view) if view.realism.by_ear else steps, asked)


def _check_still_live(steps: list[TraineeStep], phrases: list[SentencePart], view: FloorView) -> None:
    """Where orders come and go, a ticket that has ended is worked only by name. Its price may still be taken down."""
    if not PhraseContext(view).is_busy:
        return
    named = {word.name for phrase in phrases for word in phrase.words if word.text == words.TICKET}
    worked = [step for step in steps if isinstance(step, c.BrokerStep) and not isinstance(step, c.TakeDown)]
    unnamed = {name for step in worked for name in step.ticket_ids} - named
    for held in view.tickets:
        if held.ending and held.ticket.id in unnamed:
            ended = f"{held.ticket.id} is {held.ending.lower()}"
            raise UnreadableError(f"For which order? {ended}, and no ticket in your hand fits that.")


def read(text: str, view: FloorView) -> list[TraineeStep]:
    """The steps that a line stands for, where a question would not do."""
    heard = hear(text, view)
    if heard.questions:
        raise UnreadableError("That is a question, and takes no step.")
    return heard.steps


def answers(text: str, view: FloorView, series: str | None = None) -> list[str]:
    """The answers to a line of questions, from one who is looking at a series. Raises UnreadableError."""
    heard = hear(text, structs.replace(view, current=series) if series and series in view.series else view)
    if not heard.questions:
        raise UnreadableError("That is not a question.")
    return heard.answers(view)


def spoken_figure(text: str) -> Figure | None:
    """The number in a text such as "sixty contracts" or "one fifty five", if that is all that it holds."""
    phrases = grammar().phrases(words.split(text)) if len(text) <= LONGEST else []
    return phrases[0].figure if [phrase.kind for phrase in phrases] in (["NUMBER"], ["NUMBER", "LOTS"]) else None


def in_full(text: str, coached: FloorView, realism: Realism) -> str:
    """A text with each phrase in quotation marks that would not do at a level of realism put in its full wording."""
    at_level = fading.faded(coached, realism, ())

    def reworded(quoted: re.Match[str]) -> str:
        try:
            steps = read(quoted[1], coached)
        except UnreadableError:
            return quoted[0]
        with suppress(UnreadableError):
            if read(quoted[1], at_level) == steps:
                return quoted[0]
        return f'"{", then ".join(step_words.phrase(step, at_level) for step in steps)}"'

    return re.sub(r'"([^"\n]+)"', reworded, text)


def known_phrases(text: str, view: FloorView) -> list[SentencePart]:
    """A line's phrases. Raises UnreadableError as `phrases_of` does, or if the grammar lacks one of its words."""
    phrases = phrases_of(text, view)
    if any(phrase.kind == UNKNOWN for phrase in phrases):
        raise UnreadableError(_about_unknown_words(text, phrases, view))
    return phrases


def questions_in(phrases: list[SentencePart], view: FloorView) -> list[FloorQuestion]:
    """The questions that some phrases ask, if that is all that they do."""
    meanings = _LineReader(phrases, [questions.read]).meanings(PhraseContext(view))
    return [each for each in meanings if isinstance(each, FloorQuestion)]


def phrases_of(text: str, view: FloorView) -> list[SentencePart]:
    """A line's phrases. Raises UnreadableError if one of them hedges the line, or it is too long."""
    if len(text) > LONGEST:
        raise UnreadableError(f"That is too long. Say it in {LONGEST} characters or fewer.")
    phrases = grammar().phrases(_words(text, view))
    if len(phrases) > _MOST_PHRASES:
        raise UnreadableError(_TOO_MUCH)
    _check_unhedged(phrases)
    return series_names.with_counts(_without_unit_of_price(phrases), view)


def _words(text: str, view: FloorView) -> list[words.Word]:
    return shorthand.spelt_out(words.with_names(words.split(text), view, grammar().vocabulary), view)


def _check_unhedged(phrases: list[SentencePart]) -> None:
    for phrase in phrases:
        if phrase.kind in _HEDGES:
            raise UnreadableError(_HEDGES[phrase.kind].format(phrase.said))


def _without_unit_of_price(phrases: list[SentencePart]) -> list[SentencePart]:
    """The phrases less the "each" of "2.10 each". After a size it counts parties, and no sentence holds it."""
    kept: list[SentencePart] = []
    for phrase in phrases:
        follows_a_price = bool(kept) and kept[-1].kind == "NUMBER" and not kept[-1].figure.is_whole
        if not (phrase.kind == "EACH" and follows_a_price):
            kept.append(phrase)
    return kept


def _steps(meanings: Iterable[_Meaning]) -> list[TraineeStep]:
    return [each for each in meanings if each is not None and not isinstance(each, FloorQuestion)]


def _repeated_call(phrases: list[SentencePart], view: FloorView) -> list[_Meaning]:
    """The meaning of a line such as "again, 2.10 for 100", in which "again" asks nobody to repeat anything."""
    rest = [phrase for phrase in phrases if phrase.said not in _REPEATING]
    if not rest or len(rest) == len(phrases):
        return []
    try:
        meanings = _LineReader(rest).read(PhraseContext(view))
    except UnreadableError:
        return []
    opens_with_it = phrases[0] not in rest
    repeatable = (c.Show, c.Disclose, c.Ask) if opens_with_it else (c.Show, c.Disclose)
    return meanings if isinstance(meanings[0], repeatable) else []


class _LineReader:
    """Cuts a line's phrases into sentences, each as long as it can be, and has each one read."""

    def __init__(self, phrases: list[SentencePart], kinds: list[SentenceKind] | None = None) -> None:
        self._phrases = phrases
        self._kinds = kinds or grammar().kinds
        self.misfit: UnreadableError | None = None
        self._dead_ends: set[tuple[int, SentenceKind | None]] = set()

    def meanings(self, context: PhraseContext) -> list[_Meaning]:
        """The line's meaning, or nothing if it makes no sentences."""
        return self._read_from(0, context, None) or []

    def read(self, context: PhraseContext) -> list[_Meaning]:
        if meanings := self.meanings(context):
            return meanings
        if any(phrase.kind == "CHOICE" for phrase in self._phrases):  # only a question may hold an "or"
            raise UnreadableError("Which one? Say only that.")
        if any(phrase.kind == "UNDO" for phrase in self._phrases[1:]):
            raise UnreadableError('That does nothing. What do you want to do? To take back a step, say only "undo".')
        if self.misfit:
            raise UnreadableError(str(self.misfit))
        if any(phrase.kind in ("QUERY", "REQUEST") for phrase in self._phrases):
            raise UnreadableError(f"Nobody here can answer that, and a question never trades. To act, {_HELP}.")
        raise UnreadableError(f"{_what_is_missing(self._phrases)} Or {_HELP}.")

    def _read_from(self, start: int, context: PhraseContext, running: SentenceKind | None) -> list[_Meaning] | None:
        """The meaning of the line from a place on. `running` is the sentence before it, if no pause parts them."""
        phrases, joints = self._phrases, grammar().terminals["joint"]
        if start < len(phrases) and phrases[start].kind in joints:
            is_a_turn = phrases[start].kind == "THEN"
            rest = self._read_from(start + 1, replace(context, in_turn=context.in_turn or is_a_turn), running)
            return [None, *rest] if rest and is_a_turn else rest
        if start == len(phrases):
            return []
        if (start, running) in self._dead_ends or len(context.earlier) >= _MOST_STEPS:
            return None
        for end in range(len(phrases), start, -1):
            span, following = phrases[start:end], phrases[end : end + 1]
            if following and following[0].kind == "QUERY":
                continue
            pauses = not following or following[0].after_pause or following[0].is_(*joints, *_CONTINGENCIES)
            for kind in self._kinds_for(span, running, pauses):
                if not (meanings := self._read_sentence(span, kind, context, pauses)):
                    continue
                rest = self._read_from(end, context.after(_steps(meanings)), None if pauses else kind)
                if rest is not None:
                    return meanings + rest
        self._dead_ends.add((start, running))
        return None

    def _kinds_for(self, span: list[SentencePart], running: SentenceKind | None, pauses: bool) -> list[SentenceKind]:
        """The kinds of sentence that some phrases could be, given what stands on either side of them."""
        held = {phrase.kind for phrase in span}
        is_whole_line = all(phrase in span or phrase.kind in ("AND", "THEN") for phrase in self._phrases)
        kinds = [kind for kind in self._kinds if held <= grammar().terminals[kind.name]]
        if running or not pauses:
            kinds = [kind for kind in kinds if kind.runs_on and kind is not running]
        return [kind for kind in kinds if is_whole_line or not kind.alone]

    def _read_sentence(
        self, span: list[SentencePart], kind: SentenceKind, context: PhraseContext, pauses: bool
    ) -> list[_Meaning]:
        """The meaning of some phrases as one sentence of a kind, or nothing if they are not one."""
        if (sentence := grammar().parse(span, kind.name)) is None:
            return []
        try:
            return list(kind.read(sentence, context))
        except MisfitError as error:
            self.misfit = self.misfit or (error if pauses else None)
        except UnreadableError:
            if pauses:
                raise
        return []


def _what_is_missing(phrases: list[SentencePart]) -> str:
    """The question for known words that make no sentence."""
    has_a_party = any(phrase.is_("PARTY", "THE_BOOK", "TO_BOOK") for phrase in phrases)
    has_figures = any(phrase.figures for phrase in phrases)
    if has_a_party and has_figures:
        return 'Do you trade, or quote? Say "buy SIZE from WHOM" or "sell SIZE to WHOM", or give only price and size.'
    if has_figures:
        return 'Is that a bid, an offer or a trade? A bid is "price for size", and an offer is "size at price".'
    return "I cannot read that. What do you want to do?"


def _about_unknown_words(text: str, phrases: list[SentencePart], view: FloorView) -> str:
    """The reply to a line with a word that is not in the grammar. It suggests only the same line, spelt right."""
    place = next(place for place, phrase in enumerate(phrases) if phrase.kind == UNKNOWN)
    said = phrases[place].said
    if said == words.BADGE:
        badges = ", ".join(f"{member.name} is {member.badge}" for member in view.crowd)
        return f"Nobody here has that badge. {badges}." if badges else "Nobody here has that badge."
    if with_digits := re.search(rf"\b{re.escape(said)}\d+", folded(text)):
        said = with_digits[0]
    if respelt := _respelt(text, {phrase.said for phrase in phrases if phrase.kind == UNKNOWN}, view):
        return f'I cannot read "{said}". Did you mean "{respelt}"?'
    if place and phrases[place - 1].kind in ("FROM", "TO", "WITH"):
        away = [market.id for series in view.series.values() for market in series.away]
        return f'There is no "{said}" here{suggest(said, [*(member.id for member in view.crowd), c.BOOK, *away])}'
    return f'I cannot read "{said}". Say it another way, or {_HELP}.'


def _respelt(text: str, unknown: set[str], view: FloorView) -> str:
    """The line with the nearest known word for each unknown one, if it can then be read."""
    known = sorted(grammar().vocabulary | SPELLINGS.keys())
    if len(unknown) > 2 or unknown.intersection(known):
        return ""
    spelling = {short.replace("'", ""): short for short in CONTRACTIONS}
    for word in unknown:
        # A slip of the fingers keeps a word's first letter and about its length. A longer word is another word.
        alike = [each for each in known if each[0] == word[0] and 0 <= len(each) - len(word) <= 1]
        anagrams = [each for each in alike if sorted(each) == sorted(word)]
        near = anagrams or get_close_matches(word, alike, 1, 0.8)
        if not near or len(word) < 3:
            return ""
        spelling[word] = near[0]
    respelt = re.sub(r"[a-z']+", lambda word: spelling.get(word[0], word[0]), " ".join(folded(text).split()))
    try:
        _LineReader(phrases_of(respelt, view)).read(PhraseContext(view))
    except UnreadableError:
        return ""
    return respelt
