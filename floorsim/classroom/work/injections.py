"""Orders and away quotes that the instructor injects in mid-drill. Each seat's floor prices them for itself."""

from enum import StrEnum

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine.floor import Floor
from floorsim.market.orders import AwayQuote, Order, Side, best
from floorsim.market.prices import dollars
from floorsim.sim.drill_session import DrillSession, NotAllowedError


class InjectionKind(StrEnum):
    CUSTOMER = "customer"
    AWAY = "away"


class Injection(Struct, frozen=True):
    """An order or a quote to inject. With no `price`, it betters by `ticks` the best on the screens or in the crowd."""

    kind: InjectionKind
    side: Side
    size: int
    price: int | None = None
    ticks: int = 0


def command_for(injection: Injection, drill: DrillSession) -> c.Command:
    """Makes the command for the series that the trainee is working, or a spread's first leg. Raises NotAllowedError."""
    floor, side = drill.history.head.floor, injection.side
    if drill.situation.equities:
        raise NotAllowedError("it is not on the options floor")
    legs = floor.series[floor.current].legs
    key = legs[0].series if legs else floor.current
    price = _price(injection, floor, key)
    if injection.kind is InjectionKind.CUSTOMER:
        return c.Submit(Order(f"IN{len(drill.history.journal) + 1}", side, injection.size, price, series=key))
    old = next((quote for quote in floor.series[key].away.values() if quote.firm), AwayQuote("ISE"))
    return c.QuoteAway(structs.replace(old, series=key, **{side.noun: price, f"{side.noun}_size": injection.size}))


def _price(injection: Injection, floor: Floor, key: str) -> int:
    side, screens, price = injection.side, floor.screens(key), injection.price
    if price is None:
        price = best(side, screens.price(side), floor.crowd_market(key, floor.seat).price(side))
        if price is None:
            raise NotAllowedError(f"there is no {side.noun} to go by, so give a price")
        for _ in range(injection.ticks):
            price = side.improve(price, floor.ticks)
    if price <= 0 or not floor.ticks.allows(price):
        raise NotAllowedError(f"{dollars(price)} is no price at an MPV of {floor.ticks.describe()}")
    facing = screens.price(side.other)
    if facing is not None and side.within(facing, price):
        raise NotAllowedError(f"it would lock or cross the {side.other.noun} on the screens")
    return price
