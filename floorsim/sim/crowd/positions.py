"""A member's position on a live floor, and how it leans his market: one who has bought wants less to buy more."""

from msgspec import Struct

from floorsim.engine import events as e
from floorsim.market.orders import Side
from floorsim.sim.journal.history import Moment
from floorsim.sim.situations.situation import Member, Situation


class Leaning(Struct, frozen=True):
    """How a position changes what a member says next. It never moves a price that he has standing."""

    cents: int = 0  # added to his view of value
    heavy: Side | None = None  # the side on which he has had enough, and speaks for half his size


def leaning(situation: Situation, head: Moment, key: str, member: Member) -> Leaning:
    """A member's leaning in a series. At a position as large as his appetite, his value has moved by half his width.

    Members who answer as one pool their positions, so that they go on agreeing.
    """
    if not situation.volatility:
        return Leaning()
    group = [each for each in situation.crowd if each.draw_key == member.draw_key]
    held = sum(position(head, key, each.id) for each in group)
    appetite = sum(each.appetite for each in group)
    cents = min(abs(held), appetite) * (member.width // 2) // appetite
    side = Side.BUY if held > 0 else Side.SELL
    return Leaning(-cents if held > 0 else cents, side if 2 * abs(held) >= appetite else None)


def position(head: Moment, key: str, member: str) -> int:
    """The contracts of a series that a member has bought in this line of play, less those that he has sold."""
    return head.fold(_add_trades, dict[tuple[str, str], int]()).get((key, member), 0)


def _add_trades(positions: dict[tuple[str, str], int], moment: Moment) -> dict[tuple[str, str], int]:
    for event in moment.events:
        if isinstance(event, e.Traded | e.LegTraded):
            for party, bought in ((event.buyer, event.size), (event.seller, -event.size)):
                if party in moment.floor.crowd:
                    positions = positions | {(event.series, party): positions.get((event.series, party), 0) + bought}
    return positions
