"""A maker's private sheet: what each series is worth to him, his position in it, and his profit."""

from msgspec import Struct

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.floor import Floor
from floorsim.engine.outcry.complex.legs import net
from floorsim.market.orders import Side
from floorsim.pit.record import PitRecord
from floorsim.sim.crowd import live_market
from floorsim.sim.journal.history import Moment
from floorsim.sim.situations.situation import Member, Situation


class _Holding(Struct, frozen=True):
    contracts: int = 0  # bought, less sold
    cash: int = 0  # dollars received, less dollars paid


class SheetLine(Struct, frozen=True):
    """One series on a maker's sheet. A strategy has no position of its own, since its legs are on their own lines."""

    series: str
    value: int
    position: int
    profit: int  # in dollars, with the position marked to the value
    bid: int | None  # the maker's own, standing in the crowd
    bid_size: int
    offer: int | None
    offer_size: int


class MakerSheet(Struct, frozen=True):
    lines: dict[str, SheetLine]
    size: int  # a usual size for him
    width: int  # a usual width for him

    @property
    def profit(self) -> int:
        return sum(line.profit for line in self.lines.values())


def sheet(record: PitRecord, maker: str, series: list[str]) -> MakerSheet:
    floor, member = record.floor, member_of(record, maker)
    holdings = record.head.fold(_add_trades, dict[tuple[str, str], _Holding]())
    lines = {}
    for key in series:
        worth, held = value(record, floor, key, member), holdings.get((key, maker), _Holding())
        profit = held.cash + held.contracts * worth  # a cent on a contract is a dollar
        bid, offer = (_standing(floor, key, maker, side) for side in Side)
        lines[key] = SheetLine(key, worth, held.contracts, profit, *bid, *offer)
    return MakerSheet(lines, member.appetite, member.width)


def member_of(record: PitRecord, place: str) -> Member:
    return next(member for member in record.pit.situation.crowd if member.id == place)


def value(record: PitRecord, floor: Floor, key: str, member: Member) -> int:
    """What a series is worth to a maker. On a still floor it is about the middle of the screens at the start."""
    situation = record.pit.situation
    if situation.volatility:
        worth = live_market.value_to(situation, floor, key, member) or 0
    else:
        worth = _middle(situation, record.public.moments[0].floor, key) + member.lean
    return worth if floor.series[key].legs else max(worth, 1)


def _middle(situation: Situation, start: Floor, key: str) -> int:
    """With empty screens it goes by what the crowd is to say, and never by a ticket, whose limit is a secret."""
    if legs := start.series[key].legs:
        return net(legs, {leg.series: _middle(situation, start, leg.series) for leg in legs})
    prices = [price for side in Side if (price := start.screens(key).price(side)) is not None]
    cued = (step for cue in situation.cues for step in cue.steps if isinstance(step, c.Respond))
    quotes = (step for step in cued if start.key(step.series) == key)
    prices = prices or [price for quote in quotes for price in (quote.bid, quote.offer) if price] or [100]
    return sum(prices) // len(prices)


def _standing(floor: Floor, key: str, maker: str, side: Side) -> tuple[int | None, int]:
    voice = floor.auctions[key].voices.get((maker, side))
    return (voice.price, voice.left) if voice and voice.left else (None, 0)


def _add_trades(holdings: dict[tuple[str, str], _Holding], moment: Moment) -> dict[tuple[str, str], _Holding]:
    floor = moment.floor
    for trade in moment.events:
        if isinstance(trade, e.Traded | e.LegTraded) and not floor.series[trade.series].legs:
            for party, bought in ((trade.buyer, trade.size), (trade.seller, -trade.size)):
                if party in floor.crowd:
                    held = holdings.get((trade.series, party), _Holding())
                    now = _Holding(held.contracts + bought, held.cash - bought * trade.price)
                    holdings = holdings | {(trade.series, party): now}
    return holdings
