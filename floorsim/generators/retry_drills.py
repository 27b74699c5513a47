"""A written drill for another try: the same kinds of step pass it, at other prices and sizes, with other people."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.generators import variants, vetting
from floorsim.sim import drill_session
from floorsim.sim.dice import Dice
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.people import cast
from floorsim.sim.situations.situation import Situation

_DRAWS, _TRIES = 400, 40  # of new numbers, and of those that fit and are then solved
_SCALES = tuple(map(Fraction, ("1/2", "3/5", "4/5", "6/5", "7/5", "3/2", "8/5", "2", "5/2", "3", "4")))
_NAMING_A_MEMBER = ("id", "who", "with_", "owner", "directed")
_A_NUMBER = re.compile(
    r"\d|\b(two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|(thir|four|fif|six|seven|eigh|nine)teen"
    r"|(twen|thir|for|fif|six|seven|eigh|nine)ty|hundred|thousand|dozen|nickel|dime|quarter|half|buck|dollar|cent)s?\b",
    re.IGNORECASE,
)
_A_SIDE = re.compile(
    r"\b(buy|bought|sell|sold|sale|bid|offer|pay|lift|hit|high|low|above|below|cheap|dear)", re.IGNORECASE
)
_SENTENCE_END = re.compile(r"(?:(?<=[.?!])|(?<=[.?!]\"))\s+")


def draw(written: Situation, seed: int) -> Iterator[Situation]:
    """Variants whose model line earns 100 by the same kinds of step, on the same rules. There may be none.

    The title and the brief keep only what is still true, and the sides are not swapped if they speak of one.
    """
    plain = structs.replace(written, model=(), code="")  # the author's own line was played with the old numbers
    title, brief = _still_true(written.title, written) or "New numbers", _still_true(written.brief, written)
    keep_sides = bool(_A_SIDE.search(f"{title} {brief}"))
    if written.volatility:  # on a live floor the seed alone makes another drill
        yield from (structs.replace(plain, seed=(seed + n) % 10**9, title=title, brief=brief) for n in range(_TRIES))
        return
    point = _point_of(drill_session.model(plain))
    for variant in islice(_renumbered(plain, seed, keep_sides=keep_sides), _TRIES):
        played = drill_session.model(variant)
        sound = _point_of(played) == point and played.grade().score == 100
        if sound and variants.same_under_rival_readings(variant, played.history.head):
            yield structs.replace(variant, title=title, brief=brief)


def _renumbered(drill: Situation, seed: int, *, keep_sides: bool) -> Iterator[Situation]:
    may_cross = any(one.opposes(other) for one in drill.tickets for other in drill.tickets)
    for attempt in range(_DRAWS):
        variant = variants.renumbered(drill, seed, attempt, _SCALES, keep_sides=keep_sides)
        if variant and (not may_cross or variants.keeps_the_minimum(drill, variant)):
            yield _recast(variant, Dice("recast", seed, attempt))


def _point_of(played: DrillSession) -> tuple[list[str], set[object]]:
    """What a drill teaches: the kinds of step in its model line, and the rules on which that turns."""
    return [c.verb(step) for step in vetting.broker_steps(played)], variants.outline(played.history.head)


def _still_true(text: str, drill: Situation) -> str:
    """The sentences that give no number and name no member."""
    people = cast.people(member.id for member in drill.crowd)
    names = {*people, *(person.name for person in people.values())}
    sentences = _SENTENCE_END.split(text)
    kept = [x for x in sentences if not _A_NUMBER.search(x) and names.isdisjoint(re.findall(r"\w+", x))]
    return text if kept == sentences else " ".join(kept)


def _recast(drill: Situation, dice: Dice) -> Situation:
    """The members of each role trade parts, so that who was first cannot be remembered."""
    if drill.rotation or drill.risk:  # they name members too
        return drill
    played_by: dict[str, str] = {}
    for role in dict.fromkeys(member.role for member in drill.crowd):
        ids = [member.id for member in drill.crowd if member.role is role]
        played_by |= zip(ids, dice.shuffled(ids), strict=True)

    def change(item: Any) -> Any:
        if isinstance(item, tuple):
            return tuple(map(change, item))
        if not isinstance(item, Struct):
            return item
        fields = {
            name: played_by.get(value, value) if name in _NAMING_A_MEMBER else change(value)
            for name, value in structs.asdict(item).items()
        }
        return structs.replace(item, **fields)

    recast: Situation = change(drill)
    by_id = {member.id: member for member in recast.crowd}
    return structs.replace(recast, crowd=tuple(by_id[member.id] for member in drill.crowd))
