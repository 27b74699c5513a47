"""Calls the members of a crowd by name on a screen. Files, journals and results know them only by their ids.

What is written has the name and the id, as in "Rosa (M1)", so that a lesson's "M1" is matched at a glance. What is
spoken has the name alone.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from msgspec import structs

from floorsim.engine.events import Ruling
from floorsim.sim.people.person import Sex
from floorsim.sim.views.view import MemberView, TranscriptLine
from floorsim.sim.wording import floor_words

# An id of another shape, such as "A" or "50", could be a plain word of the sentence, and is left as it stands.
_PLAINLY_AN_ID = re.compile(r"[A-Za-z]+[-_]?\d+|[B-HJ-Z]|SPEC")
_OF_A_WOMAN = {"he": "she", "He": "She", "him": "her", "himself": "herself", "his": "her", "His": "Her"}
_PRONOUN = re.compile(rf"\b(?:{'|'.join(_OF_A_WOMAN)})\b")
_QUOTED = re.compile(r'("[^"]*")')


class Names:
    """The names of one crowd."""

    def __init__(self, crowd: Iterable[MemberView] = ()) -> None:
        self._members = {member.id: member for member in crowd}
        ids = "|".join(re.escape(member) for member in self._members if _PLAINLY_AN_ID.fullmatch(member))
        self._ids = re.compile(rf"(?<![\w/])({ids})(?![\w/])" if ids else r"(?!)")

    def label(self, party: str) -> str:
        """A member's name and id. Any other party or speaker is left as it is."""
        return self._members[party].label if party in self._members else party

    def spoken(self, words: str) -> str:
        return self._ids.sub(lambda found: self._members[found[0]].name, words)

    def written(self, text: str) -> str:
        """The referee's text with each member named. What it has between quotation marks is spoken."""
        parts = _QUOTED.split(text)
        return "".join(self.spoken(part) if place % 2 else self._labelled(part) for place, part in enumerate(parts))

    def line(self, line: TranscriptLine) -> TranscriptLine:
        text = self.spoken(line.text) if line.speaker else self.written(line.text)
        return structs.replace(line, speaker=self.label(line.speaker), text=text)

    def answer(self, line: str) -> str:
        """An answer to one of the trainee's questions, which begins with its speaker and a colon."""
        speaker, colon, words = line.partition(": ")
        return self.label(speaker) + colon + self.spoken(words)

    def ruling(self, ruling: Ruling) -> Ruling:
        """A ruling to show, with its arithmetic in words."""
        return structs.replace(
            ruling,
            finding=self.written(ruling.finding),
            workings=None,
            sums=tuple(map(self.written, floor_words.arithmetic(ruling))),
            rests_on=ruling.standing,
        )

    def _labelled(self, text: str) -> str:
        """The referee says "he" of the member whom it last named."""
        first, *rest = self._ids.split(text)
        for party, following in zip(rest[::2], rest[1::2], strict=True):
            member = self._members[party]
            first += member.label + (_of_a_woman(following) if member.look.sex is Sex.FEMALE else following)
        return first


@lru_cache(16)
def of(crowd: tuple[MemberView, ...]) -> Names:
    return Names(crowd)


def _of_a_woman(text: str) -> str:
    return _PRONOUN.sub(lambda found: _OF_A_WOMAN[found[0]], re.sub(r"\bhis(?=\.)", "hers", text))
