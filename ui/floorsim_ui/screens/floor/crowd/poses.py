"""How a person stands at one instant. Positions are in the 100 by 100 square in which a figure is drawn."""

from enum import Enum, auto
from typing import NamedTuple

from floorsim.sim.views.view import Bubble, Speech
from floorsim.sim.wording import signals
from floorsim.sim.wording.signals import HandSignal, Height

# A head turns each way, and an arm rises, in so many steps. They are few, because each is kept as a picture.
FULL_TURN, _ARM_STEPS = 4, 7


class Mouth(Enum):
    SHUT = auto()
    AJAR = auto()
    OPEN = auto()


class Face(NamedTuple):
    turn: int = 0  # towards the right of the picture
    nod: int = 0
    mouth: Mouth = Mouth.SHUT
    cross: bool = False


class Grip(Enum):
    """What a hand does when it is not signalling. Neither shows fingers, so neither reads as a number."""

    LOOSE = auto()
    CARD = auto()  # on which a trade is written up


class Arm(NamedTuple):
    """The arm on the left of the picture. The other is drawn in a mirror."""

    elbow: tuple[int, int]
    wrist: tuple[int, int]
    hand: HandSignal | Grip = Grip.LOOSE

    def towards(self, other: "Arm", share: float) -> "Arm":
        """The arm part of the way to another position. Its hand changes half way."""
        share = round(share * _ARM_STEPS) / _ARM_STEPS
        if share <= 0 or share >= 1:
            return other if share >= 1 else self
        elbow, wrist = _between(self.elbow, other.elbow, share), _between(self.wrist, other.wrist, share)
        return Arm(elbow, wrist, other.hand if share > 0.5 else self.hand)


Arms = tuple[Arm, Arm]
_HANGING = Arm((19, 86), (22, 112))
AT_REST = (_HANGING, _HANGING)
_SIGNALLING = {
    Height.SHOULDER: ((13, 84), (11, 55)),
    Height.CHIN: ((16, 84), (30, 53)),
    Height.FOREHEAD: ((9, 50), (25, 24)),
}
_GESTURES = {
    Speech.CONFIRMATION: (Arm((17, 88), (35, 72), Grip.CARD), _HANGING),
    Speech.PROTEST: (Arm((14, 84), (42, 68)), Arm((9, 80), (24, 95))),  # a hand on the chest: "I was first"
    Speech.TAKE: (Arm((12, 80), (16, 54), Grip.CARD), _HANGING),
    Speech.RULING: (Arm((11, 72), (13, 42), Grip.CARD), _HANGING),
}


class Pose(NamedTuple):
    face: Face = Face()
    arms: Arms = AT_REST
    lift: int = 0  # how far the person has risen on tiptoe


def signalling(hands: tuple[HandSignal, ...]) -> Arms:
    left, right, *_ = (*(Arm(*_SIGNALLING[hand.height], hand) for hand in hands), *AT_REST)
    return left, right


def arms_for(said: Bubble) -> Arms:
    """The hand signals for a bid or an offer, and otherwise the gesture that goes with the words."""
    if said.size and said.kind not in (Speech.CONFIRMATION, Speech.PROTEST):
        return signalling(signals.hands(said.side, said.size))
    return _GESTURES.get(said.kind, AT_REST)


def _between(start: tuple[int, int], end: tuple[int, int], share: float) -> tuple[int, int]:
    return round(start[0] + (end[0] - start[0]) * share), round(start[1] + (end[1] - start[1]) * share)
