"""Builds the book for a stock's auction. The builder's side is the heavy one, and tick 0 is the auction's price."""

from collections import Counter
from collections.abc import Sequence

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine.equities.pairing import pair
from floorsim.engine.equities.post import PriceTick
from floorsim.generators.situation_builder import PREFIXES, SituationBuilder
from floorsim.market.orders import Account, Order, OrderType, Side

BETTER, AT, WORSE = -1, 0, 1


class OrderKind(Struct, frozen=True):
    """A kind of order on the light side. `price` is BETTER, AT or WORSE than the auction's, or None for the market."""

    type: OrderType | None
    price: int | None
    tick_sensitive: bool = False
    account: Account = Account.CUSTOMER


def add_light_side(s: SituationBuilder, kinds: Sequence[OrderKind]) -> None:
    for kind in kinds:
        price = None if kind.price is None else s.at(kind.price * s.dice.between(1, 5))
        order = Order("", s.side.other, s.lots(200, 1200, 100), price, kind.account, type=kind.type)
        s.book.append(structs.replace(order, id=str(len(s.book)), tick_sensitive=kind.tick_sensitive))


def set_last_sale(s: SituationBuilder, bound: int) -> None:
    """Set the last sale so that the light side's tick restriction allows BETTER, AT or only WORSE than the price."""
    tick, price = s.dice.pick(list(PriceTick)), s.at(bound * s.dice.between(1, 2))
    if s.side is Side.BUY and tick is PriceTick.MINUS:
        price -= 1
    elif s.side is Side.SELL and tick is PriceTick.PLUS:
        price += 1
    s.fields |= {"stock": price, "last_tick": tick}


def _add_heavy_side(s: SituationBuilder, *, closing: bool, excess: int | None = None) -> None:
    """Finish the book with the heavy side. It ends in a later offsetting rank, or tops the light side by `excess`."""
    light = pair(s.situation().post(), s.base, closing=closing).side(s.side.other)
    offsets = [place.size for place in light if place.tier and not place.tier.must]
    size = sum(place.size for place in light)
    if excess is None:
        stop = s.dice.between(min(1, len(offsets) - 1), len(offsets) - 1)
        size -= sum(offsets[stop + 1 :]) + s.lots(100, offsets[stop] - 100, 100)
    size += excess or 0
    market, limit = (OrderType.MOC, OrderType.LOC) if closing else (OrderType.MOO, s.dice.pick((None, OrderType.LOO)))
    limited = s.lots(100, size // 2, 100) if size >= 400 and s.dice.chance() else 0
    s.book.append(Order("market", s.side, size - limited, type=market))
    if limited:
        s.book.append(Order("limit", s.side, limited, s.at(s.dice.between(1, 5)), type=limit))
    shuffle_and_name(s)


def shuffle_and_name(s: SituationBuilder) -> None:
    """Shuffle the book and then name its orders in sequence, so that no name gives away a rank."""
    s.shuffle_book()
    counts: Counter[str] = Counter()
    for number, order in enumerate(s.book):
        name = "DMM"
        if order.account is not Account.DMM:
            prefix = "B" if order.type is OrderType.MANUAL else PREFIXES[order.account]
            counts[prefix] += 1
            name = f"{prefix}{counts[prefix]}"
        s.book[number] = structs.replace(order, id=name)


def opening(s: SituationBuilder, *kinds: OrderKind, excess: int | None = None) -> None:
    s.fields.setdefault("phase", "pre-open")
    add_light_side(s, kinds)
    _add_heavy_side(s, closing=False, excess=excess)
    s.then(c.Open(s.base))


def close(s: SituationBuilder, *kinds: OrderKind, excess: int | None = None) -> None:
    add_light_side(s, kinds)
    _add_heavy_side(s, closing=True, excess=excess)
    s.then(c.Close(s.base))
