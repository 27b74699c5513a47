"""Orders and away quotes that the instructor injects in mid-drill. Each seat's floor prices them for itself."""

from enum import StrEnum

from msgspec import Struct, structs

from floorsim.engine import commands as c
from floorsim.engine.floor import Floor
from floorsim.market.orders import AwayQuote, Order, Side, best
from floorsim.market.prices import dollars
from floorsim.sim.drill_session import NotAllowedError


class InjectionKind(StrEnum):
    CUSTOMER = "customer"
    AWAY = "away"


class Act(Struct, frozen=True, tag_field="act"):
    """Anything that the instructor does on a floor. `classroom.floor.acts` has the others, and their union."""


class Injection(Act, frozen=True, tag="inject"):
    """An order or a quote to inject. With no `price`, it betters by `ticks` the best on the screens or in the crowd."""

    kind: InjectionKind
    side: Side
    size: int
    price: int | None = None
    ticks: int = 0


def command_for(injection: Injection, floor: Floor, number: int) -> c.Command:
    """Makes the command that is to be a journal's entry of this number. Raises NotAllowedError."""
    side, key = injection.side, worked_series(floor)
    price = _price(injection, floor, key)
    if injection.kind is InjectionKind.CUSTOMER:
        return c.Submit(Order(f"IN{number}", side, injection.size, price, series=key))
    old = next((quote for quote in floor.series[key].away.values() if quote.firm), AwayQuote("ISE"))
    return c.QuoteAway(structs.replace(old, series=key, **{side.noun: price, f"{side.noun}_size": injection.size}))


def worked_series(floor: Floor) -> str:
    """The series that the broker in the seat is working, or a spread's first leg."""
    key = floor.broker.current if floor.seat in floor.brokers else floor.current
    legs = floor.series[key].legs
    return legs[0].series if legs else key


def check_price(price: int, floor: Floor) -> None:
    if price <= 0 or not floor.ticks.allows(price):
        raise NotAllowedError(f"{dollars(price)} is no price at an MPV of {floor.ticks.describe()}")


def _price(injection: Injection, floor: Floor, key: str) -> int:
    side, screens, price = injection.side, floor.screens(key), injection.price
    if price is None:
        price = best(side, screens.price(side), floor.crowd_market(key, floor.seat).price(side))
        if price is None:
            raise NotAllowedError(f"there is no {side.noun} to go by, so give a price")
        for _ in range(injection.ticks):
            price = side.improve(price, floor.ticks)
    check_price(price, floor)
    facing = screens.price(side.other)
    if facing is not None and side.within(facing, price):
        raise NotAllowedError(f"it would lock or cross the {side.other.noun} on the screens")
    return price
