"""Hand signals. They are a convention of trading floors, not a rule of the exchange."""

from enum import StrEnum
from typing import NamedTuple

from floorsim.market.orders import Side


class Height(StrEnum):
    SHOULDER = "the shoulder"
    CHIN = "the chin"
    FOREHEAD = "the forehead"


class HandSignal(NamedTuple):
    """Palm in buys and palm out sells. Six to nine are one to four fingers held sideways; 0 is a fist."""

    side: Side
    digit: int
    height: Height


def hands(side: Side | None, size: int) -> tuple[HandSignal, ...]:
    """The signals for a size, which show its two leading digits. A two-sided market is one palm each way."""
    if side is None:
        return HandSignal(Side.BUY, 5, Height.SHOULDER), HandSignal(Side.SELL, 5, Height.SHOULDER)
    if size >= 100:
        return HandSignal(side, min(size // 100, 9), Height.SHOULDER), HandSignal(side, 0, Height.FOREHEAD)
    tens, units = divmod(size, 10)
    digits = {Height.FOREHEAD: tens, Height.CHIN: units}
    return tuple(HandSignal(side, digit, height) for height, digit in digits.items() if digit)


def describe(side: Side | None, size: int) -> str:
    if side is None:
        return "One palm in and one out: ready to buy or sell."
    shown = " and ".join(f"{hand.digit or 'a fist'} at {hand.height}" for hand in hands(side, size))
    palms = "Palms in: buying" if side is Side.BUY else "Palms out: selling"
    return f"{palms}, with {shown}. Units are at the chin, tens at the forehead, and a fist means hundreds."
