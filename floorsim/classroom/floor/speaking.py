"""Reads floor language against one floor, or against the view of one, in which members may be called by name."""

import re
from collections.abc import Iterable

from msgspec import Struct, structs

from floorsim.authoring import others_talk
from floorsim.engine import commands as c
from floorsim.engine.floor import Floor
from floorsim.market.orders import AwayQuote
from floorsim.market.typed_text import folded
from floorsim.sim import viewing
from floorsim.sim.situations.situation import Member, Situation
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.views.view import FloorView, MemberView
from floorsim.sim.wording.floor_words import OFFICIAL

_SPOKEN_FOR = c.Respond | c.Pass | c.Submit | c.Cancel | c.QuoteAway | c.Print


class Speakers(Struct, frozen=True):
    """Who and what a line can name on one floor."""

    crowd: tuple[MemberView, ...]
    series: dict[str, str]
    away: tuple[AwayQuote, ...]

    @classmethod
    def of(cls, floor: Floor | FloorView) -> "Speakers":
        series = {key: each.name for key, each in floor.series.items() if not each.legs}
        quotes: Iterable[tuple[str, AwayQuote]]
        if not isinstance(floor, Floor):
            crowd, quotes = floor.crowd, ((key, x) for key, each in floor.series.items() for x in each.away)
        else:
            crowd = viewing.crowd_of(floor)
            quotes = ((key, x) for key, each in floor.series.items() for x in each.away.values())
        return cls(crowd, series, tuple(structs.replace(quote, series=key) for key, quote in quotes))

    def situation(self) -> Situation:
        members = tuple(Member(each.id, each.role) for each in self.crowd)
        return Situation(series=self.series, away=self.away, crowd=members)

    def speaker(self, name: str) -> str:
        """The id of the Official or of a member. Raises UnreadableError."""
        if found := OFFICIAL if name == OFFICIAL else self._member(name):
            return found
        known = ", ".join([OFFICIAL, *(each.label for each in self.crowd)])
        raise UnreadableError(f'Nobody here is called "{name[:40]}". There is {known}.')

    def commands(self, line: str) -> list[c.Command]:
        """The steps that a line of floor language stands for. Raises UnreadableError."""
        speakers, colon, words = line.partition(":")
        names = [name.strip() for name in re.split(r"(?i),| and ", speakers)]
        if colon:
            line = f"{', '.join(self._member(name) or name for name in names)}:{words}"
        try:
            commands = others_talk.read(line, self.situation())
        except UnreadableError as error:
            raise UnreadableError(self._complaint(names if colon else [], error)) from error
        if not all(isinstance(command, _SPOKEN_FOR) for command in commands):
            raise UnreadableError("That can be done only in the sandbox.")
        return commands

    def _complaint(self, names: list[str], error: UnreadableError) -> str:
        if not names:
            return str(error).replace('; say "help" for them all', "")
        if len(names) > 1 or all(folded(quote.id) != folded(names[0]) for quote in self.away):
            for name in names:
                self.speaker(name)
        return 'That is no quote. Try "2.05 for 50" or "50 at 2.15", or put free words in quotation marks.'

    def _member(self, name: str) -> str | None:
        by_id = (each.id for each in self.crowd if folded(each.id) == folded(name))
        by_name = (each.id for each in self.crowd if folded(each.name) == folded(name))
        return next(by_id, None) or next(by_name, None)
