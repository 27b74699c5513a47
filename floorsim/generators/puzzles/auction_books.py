"""Builds the book for an auction. The sketch's side is the heavy one, and tick 0 is the auction's price."""

from collections import Counter
from collections.abc import Sequence

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine.equities.pairing import pair
from floorsim.engine.equities.post import PriceTick
from floorsim.generators.situation_builder import SituationBuilder
from floorsim.market.orders import Account, Order, OrderType, Side

BETTER, AT, WORSE = -1, 0, 1


class OrderKind(Struct, frozen=True):
    """A kind of order on the light side. `price` is BETTER, AT or WORSE than the auction's, or None for the market."""

    type: OrderType | None
    price: int | None
    tick_sensitive: bool = False
    dmm: bool = False


def lay(s: SituationBuilder, kinds: Sequence[OrderKind]) -> None:
    for kind in kinds:
        account = Account.DMM if kind.dmm else Account.FIRM if kind.type is OrderType.G else Account.CUSTOMER
        price = None if kind.price is None else s.at(kind.price * s.dice.between(1, 5))
        size = s.lots(200, 1200, 100)
        order = Order(f"{len(s.book)}", s.side.other, size, price, account, type=kind.type)
        s.book.append(structs.replace(order, tick_sensitive=kind.tick_sensitive))


def last_sale(s: SituationBuilder, bound: int) -> None:
    """Set the last sale so that the light side's tick restriction allows BETTER, AT or only WORSE than the price."""
    tick, price = s.dice.pick(list(PriceTick)), s.at(bound * s.dice.between(1, 2))
    step = -(tick is PriceTick.MINUS) if s.side is Side.BUY else tick is PriceTick.PLUS
    s.keys |= {"stock": price + step, "last_tick": tick}


def imbalance(s: SituationBuilder, *, closing: bool, excess: int | None = None) -> None:
    """Add the heavy side: enough to stop within the later offsetting ranks or, with `excess`, so much beyond all."""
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


def seat(s: SituationBuilder) -> None:
    """Shuffle the book, and name its orders by time, so that no name tells a rank."""
    s.shuffle()
    named: Counter[str] = Counter()
    for number, order in enumerate(s.book):
        prefix = "B" if order.type is OrderType.MANUAL else "F" if order.account is Account.FIRM else "C"
        named[prefix] += order.account is not Account.DMM
        s.book[number] = structs.replace(
            order, id="DMM" if order.account is Account.DMM else f"{prefix}{named[prefix]}"
        )


def auction(s: SituationBuilder, kinds: Sequence[OrderKind], *, closing: bool, excess: int | None = None) -> None:
    """A whole auction: the light side, the heavy side and the DMM's step."""
    if not closing:
        s.keys.setdefault("phase", "pre-open")
    lay(s, kinds)
    imbalance(s, closing=closing, excess=excess)
    seat(s)
    s.then(c.Close(s.base) if closing else c.Open(s.base))
