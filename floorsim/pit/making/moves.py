"""What each of a maker's keys would shout now. No move is held back for being a breach, or a bad trade."""

from enum import StrEnum
from typing import NamedTuple

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.market.orders import Side
from floorsim.market.prices import Ticks, dollars
from floorsim.pit.sheets import MakerSheet, SheetLine
from floorsim.pit.talk import quotes, takes, wording
from floorsim.pit.views.view import PitView
from floorsim.sim.wording import floor_words

SIZES = (1, 5, 10, 20, 30, 40, 50, 60, 70, 80, 100, 150, 200, 300, 500, 1000)
WIDTHS = (2, 5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 200, 300, 400, 500, 600, 800)  # in cents


class MakersMove(StrEnum):
    QUOTE = "Quote"
    BID = "Raise bid"
    OFFER = "Lower offer"
    SELL = "Hit the bid"
    BUY = "Lift the offer"
    PASS = "Pass"
    OUT = "Out"


class Stance(NamedTuple):
    """The size and the width at which a maker is quoting."""

    size: int
    width: int

    @classmethod
    def usual(cls, sheet: MakerSheet) -> "Stance":
        return cls(_nearest(SIZES, sheet.size), _nearest(WIDTHS, sheet.width))

    def stepped(self, *, size: int = 0, width: int = 0) -> "Stance":
        """The stance so many notches larger and wider."""
        return Stance(_along(SIZES, self.size, size), _along(WIDTHS, self.width, width))


class Shout(NamedTuple):
    """What a key would do. With no `step` there is nothing for it to do, and `note` says why."""

    step: c.Respond | c.Pass | None
    words: str = ""
    note: str = ""
    edge: int | None = None  # in cents: how much better than his value its price is
    party: str = ""  # the broker whose price it takes
    improves: bool = False  # it is a tick better than his own price, which only he can have changed


def shouts(view: PitView, stance: Stance) -> dict[MakersMove, Shout]:
    """Each move in the floor's current series."""
    assert view.sheet
    key = view.floor.current
    line, ticks = view.sheet.lines[key], ticks_in(view, key)
    lowest = None if view.floor.series[key].legs else ticks.up(1)
    bid, offer = market_around(line.value, stance.width, ticks, lowest)
    quote = c.Respond(view.who, stance.size, bid, offer, series=key)
    about = "too cheap to bid for" if bid is None else f"{dollars(offer - bid)} wide, around {dollars(line.value)}"
    standing = "withdraws" if (line.bid, line.offer) != (None, None) else "none is up"
    return {
        MakersMove.QUOTE: Shout(quote, wording.shout(quote, view), about),
        MakersMove.BID: _better(view, line, Side.BUY, lowest if bid is None else bid, stance.size),
        MakersMove.OFFER: _better(view, line, Side.SELL, offer, stance.size),
        MakersMove.SELL: _take(view, line, Side.SELL, stance.size),
        MakersMove.BUY: _take(view, line, Side.BUY, stance.size),
        MakersMove.PASS: Shout(
            c.Pass(view.who, False, key), floor_words.passing(out=False).capitalize(), "no interest"
        ),
        MakersMove.OUT: Shout(c.Pass(view.who, True, key), floor_words.passing(out=True), standing),
    }


def ticks_in(view: PitView, key: str) -> Ticks:
    return Ticks.ALL_PENNY if view.floor.series[key].legs else view.floor.ticks


def market_around(value: int, width: int, ticks: Ticks, lowest: int | None) -> tuple[int | None, int]:
    """A bid and an offer on the ticks, about a width apart with the value between them. No bid is below `lowest`."""
    if lowest is not None and value < lowest:
        return None, ticks.up(value + width // 2)
    ideal = value - width // 2
    bid = min(ticks.down(ideal), ticks.up(ideal), key=lambda price: (price > value, abs(price - ideal)))
    if lowest is not None:
        bid = max(bid, lowest)
    return bid, max(ticks.down(bid + width), ticks.up(max(value, bid + 1)))


def _better(view: PitView, line: SheetLine, side: Side, opening: int | None, size: int) -> Shout:
    """A tick better than his own price on a side or, if he has none, that side of his quote."""
    own = line.bid if side is Side.BUY else line.offer
    price = opening if own is None else side.improve(own, ticks_in(view, line.series))
    if price is None or (price <= 0 and not view.floor.series[line.series].legs):
        return Shout(None, note="It can go no lower")
    return _priced(view, line, side, price, size)._replace(improves=own is not None)


def _take(view: PitView, line: SheetLine, side: Side, size: int) -> Shout:
    """The best price that a broker has called out, for the maker's size or the broker's, whichever is less."""
    theirs = next((quote for quote in takes.brokers_prices(view, line.series) if quote.side is not side), None)
    if theirs is None:
        return Shout(None, note=f"No broker is {'bidding' if side is Side.SELL else 'offering'}")
    return _priced(view, line, side, theirs.price, min(size, theirs.size))._replace(party=theirs.member)


def _priced(view: PitView, line: SheetLine, side: Side, price: int, size: int) -> Shout:
    step = structs.replace(quotes.one_sided(side, price, size), who=view.who, series=line.series)
    edge = line.value - price if side is Side.BUY else price - line.value
    note = f"{'makes' if edge > 0 else 'loses'} {dollars(abs(edge))}" if edge else "at your value"
    return Shout(step, wording.shout(step, view), note, edge)


def _nearest(notches: tuple[int, ...], amount: int) -> int:
    return min(notches, key=lambda notch: abs(notch - amount))


def _along(notches: tuple[int, ...], amount: int, by: int) -> int:
    return notches[min(max(notches.index(amount) + by, 0), len(notches) - 1)]
