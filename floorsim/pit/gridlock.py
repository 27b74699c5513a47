"""Finds a maker's price that would leave a broker with no lawful trade.

A member who sells owes the highest bid, and a broker can buy from him only at the price that he named. So if he offers
below a broker's bid and another's too, neither can trade with him, nor with anyone else while his offer stands.
"""

from floorsim.engine import commands as c
from floorsim.engine.floor import Floor
from floorsim.market.orders import Side
from floorsim.market.prices import dollars


def caused_by(floor: Floor, step: c.Respond) -> str:
    """Why the step cannot stand, given the floor after it; or an empty string."""
    key = floor.key(step.series)
    for side in Side:
        facing = next(iter(floor.takeable(key, side.other, None)), None)
        through = [x for x in floor.takeable(key, side, None) if facing and side.prefers(facing.price, x.price)]
        if not (facing and any(x.broker and x.speaker != through[-1].speaker for x in through)):
            continue
        for own, other in ((facing, through[0]), *((x, facing) for x in through)):
            if own.party == step.who and own.repeated == floor.now:
                theirs = f"{other.speaker}'s {dollars(other.price)} {other.side.noun}"
                return f"That would go through {theirs}, with others waiting. To take it, name that price."
    return ""
