"""The broker's steps that stop work, on one ticket or on all, and the trainee's hint and undo."""

import re

from floorsim.engine import commands as c
from floorsim.sim.journal.entries import Hint, TraineeStep, Undo
from floorsim.sim.talk.grammar import Words, says
from floorsim.sim.talk.phrase_context import PhraseContext, UnreadableError
from floorsim.sim.talk.steps.declarations import BrokerWords, Hand
from floorsim.sim.views.view import FloorView

EXAMPLES = (
    ("decline: no room", 'Refuse to cross; or "limits do not meet", "no customer", "outside the NBBO".'),
    ("refuse it: not my client", 'Hand one ticket back; or "discretion", "nothing done".'),
    ("stand by", "In a shift, let time pass until there is news."),
    ("done", 'Stop, and see the debrief; or "leave".'),
    ("hint", "A nudge, then the rule, then the move."),
    ("undo", "Take a step back."),
)

_DECLINE_PHRASES = {
    c.Reason.LIMITS: "limits do not meet",
    c.Reason.NO_CUSTOMER: "no customer",
    c.Reason.NBBO: "outside the NBBO",
    c.Reason.NO_ROOM: "no room",
}
_REFUSAL_PHRASES = {c.Ground.SOURCE: "not my client", c.Ground.DISCRETION: "discretion", c.Ground.TERMS: "nothing done"}
_REASON_PATTERNS = {  # the first that fits: "no room for a customer cross" is about room
    c.Reason.NBBO: "nbbo|away|through",
    c.Reason.NO_ROOM: "room|tick",
    c.Reason.LIMITS: "limit|meet",
    c.Reason.NO_CUSTOMER: "customer|eligible",
}
_GROUND_PATTERNS = {
    c.Ground.DISCRETION: "discretion|side|series|choose",
    c.Ground.SOURCE: "client|source|holder|professional|customer|public|licen",
    c.Ground.TERMS: "nothing|terms|fill|kill",
}


class DeclineWords(BrokerWords[c.Decline]):
    @says("(?:decline|no cross)(?P<why>.*)")
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        why = words.get("why", "")
        for reason, pattern in _REASON_PATTERNS.items():
            if re.search(pattern, why):
                return [c.Decline(reason)]
        if any(phrase in why for phrase in _REFUSAL_PHRASES.values()):
            return [_refusal(why, context)]
        reasons = ", ".join(f'"{phrase}"' for phrase in _DECLINE_PHRASES.values())
        raise UnreadableError(f'Say "decline:" and why: {reasons}.')

    def phrase(self, step: c.Decline, hand: Hand) -> str:
        return f"decline: {_DECLINE_PHRASES[step.reason]}"

    def preview(self, step: c.Decline, view: FloorView) -> str:
        return f"Decline to cross, and stop: {step.reason.label}"


class RefuseWords(BrokerWords[c.Refuse]):
    @says(
        "(?:refuse|reject|return|hand back|can(?:no)?t (?:accept|take)) IT(?P<why>.*)", "(?P<why>nothing done|kill) IT"
    )
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [_refusal(words.get("why", ""), context)]

    def phrase(self, step: c.Refuse, hand: Hand) -> str:
        return f"refuse {hand.it(step.ticket)}: {_REFUSAL_PHRASES[step.reason]}"

    def preview(self, step: c.Refuse, view: FloorView) -> str:
        return f"Hand {step.ticket} back to its client: {step.reason.label}"


class StandByWords(BrokerWords[c.StandBy]):
    @says("stand by", "next(?: ticket)?")
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [c.StandBy()]

    def phrase(self, step: c.StandBy, hand: Hand) -> str:
        return "stand by"

    def preview(self, step: c.StandBy, view: FloorView) -> str:
        return "Let time pass until there is news"


class FinishWords(BrokerWords[c.Finish]):
    @says("done", "finish(?:ed)?", "leav(?:e|ing)(?: the post)?")
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [c.Finish()]

    def phrase(self, step: c.Finish, hand: Hand) -> str:
        return "done"

    def preview(self, step: c.Finish, view: FloorView) -> str:
        left = [f"{held.balance} of {held.ticket.id}" for held in view.tickets if held.balance]
        return "Stop and see the debrief" + (f", with {' and '.join(left)} unfilled" if left else "")


class HintWords(BrokerWords[Hint]):
    @says("hint")
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [Hint()]

    def phrase(self, step: Hint, hand: Hand) -> str:
        return "hint"

    def preview(self, step: Hint, view: FloorView) -> str:
        return "Get a hint"


class UndoWords(BrokerWords[Undo]):
    @says("undo", "take (?:it )?back")
    def read(self, words: Words, context: PhraseContext) -> list[TraineeStep]:
        return [Undo()]

    def phrase(self, step: Undo, hand: Hand) -> str:
        return "undo"

    def preview(self, step: Undo, view: FloorView) -> str:
        return "Take a step back"


def _refusal(why: str, context: PhraseContext) -> c.Refuse:
    for ground, pattern in _GROUND_PATTERNS.items():
        if re.search(pattern, why):
            return c.Refuse(context.only().ticket.id, ground)
    grounds = ", ".join(f'"{phrase}"' for phrase in _REFUSAL_PHRASES.values())
    raise UnreadableError(f'Say "refuse it:" and why: {grounds}.')
