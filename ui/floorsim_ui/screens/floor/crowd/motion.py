"""Works out, for any instant, how everyone stands and whose words show. It has no clock and no Qt of its own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import inf, pi, sin

from floorsim.engine.commands import Manner
from floorsim.sim.dice import draw
from floorsim.sim.situations.realism import Realism
from floorsim.sim.views.view import Bubble, Speech
from floorsim.sim.wording.floor_words import YOU
from floorsim_ui.screens.floor.crowd import poses
from floorsim_ui.screens.floor.crowd.poses import FULL_TURN, Face, Mouth, Pose

# All in seconds.
_MOVE, _SETTLE, _POP = 0.24, 0.45, 0.16
_TALK, _GLANCE, _SLOWEST_TO_LOOK = 0.9, 2.2, 0.25
LIFE = {Realism.FLOOR: 4.0, Realism.PIT: 2.6}  # of words, before they start to fade
_READING = 0.06  # more, for each letter beyond a quote's
_QUOTE_LETTERS = 22
GAP = {Realism.FLOOR: 0.65, Realism.PIT: 0.3}  # between voices that reach the screen in one view
_LEAST_GAP = 0.15
LONG_AGO = -1e9


@dataclass
class SpokenMoment:
    who: str
    said: Bubble
    start: float
    end: float = inf  # when the hands start to drop and, by ear, the words to fade

    def spells(self) -> Iterator[tuple[float, float]]:
        """The stretches of time in which it moves anything."""
        yield self.start, self.start + _TALK
        yield self.start + _GLANCE, self.start + _GLANCE + _SLOWEST_TO_LOOK + _SETTLE
        yield self.end, self.end + _SETTLE


def in_turn(bubbles: Mapping[str, Bubble]) -> list[list[str]]:
    """The speakers in the order in which they spoke. Those who were heard as one are together."""
    turns: list[list[str]] = []
    for who, said in sorted(bubbles.items(), key=lambda item: (item[1].entry, item[1].number)):
        last = bubbles[turns[-1][-1]] if turns else None
        if last and _as_one(last, said):
            turns[-1].append(who)
        else:
            turns.append([who])
    return turns


def _as_one(first: Bubble, second: Bubble) -> bool:
    """Without numbers, only the nearness of their entries tells one collective response from the next."""
    if first.manner is Manner.ALONE or first.manner is not second.manner:
        return False
    return first.number == second.number if first.number else second.entry - first.entry <= 2


class Motion:
    """What has been said in one series, and when."""

    def __init__(self) -> None:
        self._known: set[tuple[str, int, str]] = set()
        self._latest: dict[str, SpokenMoment] = {}
        self._recent: list[SpokenMoment] = []  # in the order spoken: the latest of each, and any that still move

    def hear(self, bubbles: Mapping[str, Bubble], now: float, fading: Realism | None) -> None:
        """Take in the latest words. They fade as at a level of realism, or else last as long as they are fresh."""
        for who, each in list(self._latest.items()):
            said = bubbles.get(who)
            if said is None or _key(who, said) != _key(who, each.said):
                each.end = min(self._latest.pop(who).end, now)
                continue
            each.said = said
            if said.fresh and not fading:
                each.end = inf  # it may have ended with a step that has been taken back
            elif said.fresh:
                each.end = min(each.end, max(each.start, now) + _life(said, fading))
            else:
                each.end = min(each.end, now)
        self._add({who: said for who, said in bubbles.items() if who not in self._latest}, now, fading)
        self._recent = [x for x in self._recent if self._latest.get(x.who) is x or x.end + _SETTLE > now]

    def _add(self, bubbles: Mapping[str, Bubble], now: float, fading: Realism | None) -> None:
        """Words that will fade take turns to appear, or nobody could tell who was first."""
        queued = max((each.start + _LEAST_GAP for each in self._latest.values()), default=now)
        start = max(now, queued) if fading else now
        for turn in in_turn(bubbles):
            spoken = False
            for who in turn:
                said = bubbles[who]
                if said.fresh and _key(who, said) not in self._known:
                    each, spoken = SpokenMoment(who, said, start, start + _life(said, fading)), who != YOU
                else:
                    each = SpokenMoment(who, said, LONG_AGO, inf if said.fresh and not fading else LONG_AGO)
                self._known.add(_key(who, said))
                self._latest[who] = each
                self._recent.append(each)
            start += GAP[fading] if fading and spoken else 0

    def faded(self, now: float) -> dict[str, Bubble]:
        """The latest words of which nothing is left to see, by speaker."""
        return {who: each.said for who, each in self._latest.items() if now >= each.end + _SETTLE}

    def settle(self) -> None:
        """Skip to the end of whatever is moving."""
        self._recent = list(self._latest.values())
        for each in self._recent:
            each.start, each.end = LONG_AGO, inf if each.end == inf else LONG_AGO

    def next_move(self, now: float) -> float | None:
        """The seconds until anything moves: 0 while something does, and None when nothing will."""
        waits = [max(start - now, 0) for each in self._recent for start, end in each.spells() if now < end < inf]
        return min(waits, default=None)

    def presence(self, who: str, now: float) -> float:
        """How much is left of someone's latest words, from 1 down to 0."""
        each = self._latest[who]
        return 0 if now < each.start else round(1 - _ease((now - each.end) / _SETTLE), 2)

    def rise(self, who: str, now: float) -> float:
        """How far someone's words have yet to rise into place, from 1 down to 0."""
        return 1 - _ease((now - self._latest[who].start) / _POP)

    def pose(self, who: str, now: float, across: Mapping[str, float]) -> Pose:
        """`across` says where each person is, as a share of the pit's width. At rest, all face the broker."""
        own = [each for each in self._recent if each.who == who and each.start <= now]
        left, right = poses.AT_REST
        for each in own:
            up, down = _ease((now - each.start) / _MOVE), _ease((now - each.end) / _SETTLE)
            new_left, new_right = poses.arms_for(each.said)
            left = left.towards(new_left, up).towards(poses.AT_REST[0], down)
            right = right.towards(new_right, up).towards(poses.AT_REST[1], down)
        pose = Pose(Face(round(self._turn(who, now - _lag(who), across) * FULL_TURN)), (left, right))
        if not own or now >= own[-1].end:
            return pose
        return _speaking(pose, own[-1].said.kind, now - own[-1].start, aloud=bool(own[-1].said.text))

    def _turn(self, who: str, now: float, across: Mapping[str, float]) -> float:
        """From -1, full left, to 1. A speaker looks at whoever is spoken to, and everyone else at the speaker."""
        glances = []  # the latest first, back to one that has taken over from all before it
        for each in reversed(self._recent):
            if 0 <= now - each.start < _GLANCE + _SETTLE and each.who in across:
                glances.append(each)
                if now - each.start >= _MOVE:
                    break
        turn = resting = _towards(across[who], across[YOU]) * 0.6
        for each in reversed(glances):
            target = across.get(each.said.to, across[YOU]) if each.who == who else across[each.who]
            turn += (_towards(across[who], target) - turn) * _ease((now - each.start) / _MOVE)
            turn += (resting - turn) * _ease((now - each.start - _GLANCE) / _SETTLE)
        return turn


def _speaking(pose: Pose, kind: Speech, age: float, *, aloud: bool) -> Pose:
    """A taker springs up, one who confirms nods, and one who passes or protests shakes the head."""
    loud, cross = kind in (Speech.TAKE, Speech.PROTEST), kind is Speech.PROTEST
    if age >= _TALK:
        return pose._replace(face=pose.face._replace(mouth=Mouth.AJAR if loud else Mouth.SHUT, cross=cross))
    swell, beat = sin(pi * age / _TALK), sin(4 * pi * age / _TALK)
    mouth = Mouth.OPEN if loud or int(age / 0.15) % 2 else Mouth.AJAR
    shake = round(2 * beat * swell) if kind in (Speech.PROTEST, Speech.PASS) else 0
    nod = round(2 * max(beat, 0)) if kind is Speech.CONFIRMATION else 0
    turn = max(min(pose.face.turn + shake, FULL_TURN), -FULL_TURN)
    return Pose(Face(turn, nod, mouth if aloud else Mouth.SHUT, cross), pose.arms, round(swell * (5 if loud else 2)))


def _key(who: str, said: Bubble) -> tuple[str, int, str]:
    return who, said.entry, said.text


def _life(said: Bubble, fading: Realism | None) -> float:
    return LIFE[fading] + _READING * max(len(said.text) - _QUOTE_LETTERS, 0) if fading else inf


@lru_cache(64)
def _lag(who: str) -> float:
    """Nobody looks round at quite the same instant as a neighbour."""
    return _SLOWEST_TO_LOOK * (0.15 + 0.85 * draw("glance", who))


def _towards(here: float, there: float) -> float:
    return max(min((there - here) * 4, 1), -1)


def _ease(share: float) -> float:
    if share <= 0 or share >= 1:
        return float(share >= 1)
    return share * share * (3 - 2 * share)
