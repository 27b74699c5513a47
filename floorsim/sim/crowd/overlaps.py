"""In the Pit two members sometimes shout at the same instant. Nobody can tell who was first, so they are on a parity.

The parity is part of both responses, and so of the journal: the referee, the screens and a replay all read it there.
Every other voice begins clearly after the one before it, however much they overlap.
"""

from msgspec import structs

from floorsim.engine.commands import Command, Manner, Respond
from floorsim.engine.floor import Floor
from floorsim.engine.state.auction import Role
from floorsim.market.orders import Side
from floorsim.sim.dice import draw
from floorsim.sim.situations.realism import Realism
from floorsim.sim.situations.situation import Situation

_SHARE = 0.4  # of the pairs that could speak at once, those that do


def may_overlap(situation: Situation, floor: Floor, key: str, said: Command) -> bool:
    """Whether a member's words may come at the same instant as the next member's.

    The referee ranks all the voices on a parity at one price together, so a series has only one such pair at a time.
    """
    if situation.realism is not Realism.PIT or not _is_a_makers_own(floor, key, said):
        return False
    written = (step for cue in situation.cues for step in cue.steps if isinstance(step, Respond))
    if _on_a_parity(floor, key) or any(step.tied for step in written):
        return False
    return draw(situation.seed, "overlap", said.who, key) < _SHARE


def competes(floor: Floor, key: str, first: Command, second: Command) -> bool:
    """Whether a second member names a price that the first has just named. `floor` is as it was before both."""
    if not (isinstance(first, Respond) and isinstance(second, Respond) and _is_a_makers_own(floor, key, second)):
        return False
    shared = any(first.price(side) is not None and first.price(side) == second.price(side) for side in Side)
    return shared and first.who != second.who


def at_once(said: Command) -> Command:
    return structs.replace(said, tied=True)


def awaits_its_pair(situation: Situation, before: Floor, key: str, last: object) -> bool:
    """Whether the last step was the first of two voices that overlap."""
    if not (isinstance(last, Respond) and last.tied):
        return False
    return may_overlap(situation, before, key, structs.replace(last, tied=False))


def _is_a_makers_own(floor: Floor, key: str, said: Command) -> bool:
    """Whether a Market Maker speaks by himself in a single series, at prices where he has no place yet."""
    if not isinstance(said, Respond) or said.manner is not Manner.ALONE or said.series not in (None, key):
        return False
    if said.net is not None or floor.series[key].legs or floor.crowd[said.who] is not Role.MARKET_MAKER:
        return False
    own = (voice for voice in floor.auctions[key].voices.values() if voice.party == said.who)
    return all(voice.price != said.price(voice.side) for voice in own)


def _on_a_parity(floor: Floor, key: str) -> bool:
    return any(voice.manner is Manner.TIED for voice in floor.auctions[key].voices.values())
