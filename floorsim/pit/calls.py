"""The Trading Official's calls for markets: when one is needed, and who has answered it."""

from dataclasses import dataclass, field

from floorsim.engine.electronic.orders import WIDEST_QUOTE
from floorsim.engine.floor import Floor
from floorsim.market.orders import Side
from floorsim.sim.journal.entries import Entry
from floorsim.sim.journal.history import Moment


@dataclass
class OfficialCall:
    """A call on the makers. Those in `owing` have not had a lawful market standing at any time since it was made."""

    entry: Entry
    series: str
    closes: float
    called: frozenset[str]
    owing: set[str] = field(default_factory=set)
    halted: bool = False  # trading stopped before it closed, so that nobody owes an answer

    def is_open(self, at: float) -> bool:
        return bool(self.owing) and at < self.closes and not self.halted


@dataclass
class OfficialRequest:
    """A broker's request, through the Official, in a series in which the crowd had no lawful market."""

    asked: Moment
    series: str
    called: Entry | None = None
    unmet: bool = False  # the crowd had its time, and there was neither a call nor a market


def has_market(floor: Floor, key: str) -> bool:
    """Whether the crowd's best bid and offer make a lawful market."""
    market = floor.crowd_market(key, None)
    return _is_lawful(floor, key, market.bid, market.offer)


def quotes_both_sides(floor: Floor, key: str, maker: str) -> bool:
    """Whether a maker has a lawful market of his own standing."""
    voices = (floor.auctions[key].voices.get((maker, side)) for side in Side)
    bid, offer = (voice.price if voice and voice.left else None for voice in voices)
    return _is_lawful(floor, key, bid, offer) and (bid is None or offer is None or bid < offer)


def _is_lawful(floor: Floor, key: str, bid: int | None, offer: int | None) -> bool:
    """An option for which the screens have no bid needs none from the crowd."""
    if offer is None or (bid is None and floor.screens(key).bid is not None):
        return False
    return offer - (bid or 0) <= WIDEST_QUOTE
