"""Drills on complex orders. Every leg is priced from one stock, and stays under $3, where the MPV is 0.05."""

from typing import Any

from floorsim.engine import commands as c
from floorsim.engine.outcry.complex.legs import net
from floorsim.generators.drills.complications import Family
from floorsim.generators.drills.drill_builder import DrillBuilder, strike_key
from floorsim.generators.drills.ideas import DrillIdea
from floorsim.generators.drills.priority_ideas import CUSTOMER_OR_DEALER
from floorsim.market.orders import Account, Order, Side
from floorsim.market.prices import Ticks
from floorsim.market.strategies import MONTHS, Contract
from floorsim.market.tickets import Leg, Ticket, opposite_legs
from floorsim.sim.crowd import pricing
from floorsim.sim.situations.situation import Trigger

_MPV, _MONTHS_TO_RUN = 5, 2
# A leg is its months after the first, its strikes from the middle, whether it has the first leg's right, and a weight.
_SHAPES = {
    "vertical": ((0, -1, True, 1), (0, 1, True, -1)),
    "calendar": ((0, 0, True, -1), (3, 0, True, 1)),
    "straddle": ((0, 0, True, 1), (0, 0, False, 1)),
    "strangle": ((0, 1, True, 1), (0, -1, False, 1)),
    "butterfly": ((0, -2, True, 1), (0, 0, True, -2), (0, 2, True, 1)),
    "ratio": ((0, -1, True, 1), (0, 1, True, -2)),
}
_EVEN_LEGS = ("vertical", "calendar", "straddle", "strangle")


class _Spread:
    """A random strategy on the screens. `near` is each leg's best price on the ticket's side, and `far` faces it."""

    def __init__(self, s: DrillBuilder, *shapes: str, ticks_wide: int | None = None, even: bool = False) -> None:
        self.s, dice = s, s.dice
        name, sign = dice.pick(shapes or _EVEN_LEGS), dice.pick((1, -1))
        weights = [weight for *_, weight in _SHAPES[name]]
        while True:
            strike, call, month = dice.between(22, 48), dice.chance(), dice.between(0, 8)
            options = [
                Contract("XYZ", month + later, 100 * (strike + (step if call else -step)), call == same)
                for later, step, same, _ in _SHAPES[name]
            ]
            names = {MONTHS[o.month].upper() if name == "calendar" else strike_key(o): o.name for o in options}
            keys = list(names)
            stock = 100 * strike + dice.between(-90, 90)
            fair = pricing.values(names, stock, _MONTHS_TO_RUN, dice.between(20, 40))
            if even:
                fair[keys[0]] = -weights[1] * (fair[keys[1]] // _MPV * _MPV)
            if all(45 <= value <= 255 for value in fair.values()):
                break
        s.ticks, s.mpv = Ticks.STANDARD, 1
        s.fields |= {"series": names, "stock": stock, "months": _MONTHS_TO_RUN}
        self.legs = tuple(
            Leg(key, Side.BUY if sign * weight > 0 else Side.SELL, abs(weight))
            for key, weight in zip(keys, weights, strict=True)
        )
        self.near, self.far = {}, {}
        for leg in self.legs:
            wide = ticks_wide or dice.between(2, 4)
            bid = (fair[leg.series] // _MPV - wide // 2) * _MPV
            market = {Side.BUY: bid, Side.SELL: bid + wide * _MPV}
            self.near[leg.series], self.far[leg.series] = market[leg.side], market[leg.side.other]

    def rest(self, leg: Leg, account: Account, size: int, *, near: bool, behind: int = 0) -> None:
        side = leg.side if near else leg.side.other
        price = (self.near if near else self.far)[leg.series] + side.rank(behind * _MPV)
        self.s.book.append(Order(self.s.next_id(account), side, size, price, account, leg.series))

    def quote(self, behind: int = 0) -> None:
        for leg in self.legs:
            for near in (True, False):
                self.rest(leg, Account.MARKET_MAKER, self.s.lots(20, 80, 10), near=near, behind=behind)

    def middle(self) -> int:
        """A net strictly inside the book's, most often in pennies."""
        low, high = net(self.legs, self.near), net(self.legs, self.far)
        return (low + high) // 2 + self.s.dice.between(-2, 2)

    def hold(self, size: int, paid: int, slack: int = 0) -> None:
        """Give the broker the Customer's ticket. From here on, the builder's tick 0 is the net `paid`."""
        s = self.s
        s.side = Side.SELL if paid + slack < 0 else Side.BUY
        s.base = paid if s.side is Side.BUY else -paid
        s.tickets.append(Ticket("T1", Side.BUY, size, paid + slack, holder=s.holder, legs=self.legs))


def _two_answers(s: DrillBuilder, spread: _Spread, paid: int) -> None:
    """Hold a ticket that two members fill between them at the net `paid`."""
    first, rest = s.lots(15, 40), s.lots(30, 60)
    spread.hold(first + rest, paid, s.dice.pick((0, 0, 2, 5)))
    s.on(Trigger.ASK, s.says(s.makers[0], first), s.says(s.makers[1], rest + s.lots(0, 30)))


def first_response(s: DrillBuilder) -> None:
    spread = _Spread(s)
    spread.quote()
    _two_answers(s, spread, spread.middle())


def outside_the_limit(s: DrillBuilder) -> None:
    spread, size = _Spread(s), s.lots(40, 90)
    spread.quote()
    spread.hold(size, spread.middle())
    s.on(Trigger.ASK, s.says(s.makers[0], size, 0 if s.fact else 3), s.says(s.makers[1], size + s.lots(0, 20)))


def comes_to_the_limit(s: DrillBuilder) -> None:
    spread, size = _Spread(s), s.lots(50, 90)
    spread.quote()
    spread.hold(size, spread.middle())
    s.on(Trigger.ASK, s.says(s.makers[0], 100, 4, -4))
    if s.fact:
        s.want(s.makers[1], size - s.lots(0, 20))


def lone_customer(s: DrillBuilder) -> None:
    """One order rests on one leg, and splitting the difference in each leg would only penny it."""
    spread = _Spread(s, ticks_wide=2)
    spread.rest(s.dice.pick(spread.legs), Account.CUSTOMER if s.fact else Account.FIRM, s.lots(10, 40), near=True)
    spread.quote()
    _two_answers(s, spread, net(spread.legs, spread.near) + s.dice.between(5, 8))


def locked_book(s: DrillBuilder) -> None:
    spread, booked, rest = _Spread(s, ticks_wide=1), s.lots(10, 30), s.lots(15, 50)
    for leg in spread.legs:
        for near in (True, False):
            spread.rest(leg, Account.CUSTOMER, booked, near=near)
    spread.quote(behind=1)
    spread.hold(booked + rest, net(spread.legs, spread.far))
    s.on(Trigger.ASK, s.says(s.makers[0], booked + rest, -_MPV if s.fact else 0))


def one_series_first(s: DrillBuilder) -> None:
    spread, booked, one_leg = _Spread(s, ticks_wide=3), s.lots(10, 25), s.lots(15, 35)
    answered, other = s.dice.shuffled(spread.legs)
    spread.rest(other, Account.CUSTOMER, booked, near=False)
    for leg in spread.legs:
        spread.rest(leg, Account.MARKET_MAKER, 50, near=True)
        spread.rest(leg, Account.MARKET_MAKER, 50, near=False, behind=1 if leg is other else 0)
    price = spread.far[answered.series] + answered.side.rank(_MPV)
    size = max(booked, one_leg) + s.lots(10, 30)
    spread.hold(size, net(spread.legs, spread.far | {answered.series: price}))
    terms: dict[str, Any] = {answered.side.other.noun: price, "series": answered.series}
    answers = [c.Respond(s.makers[0], one_leg, **terms), s.says(s.makers[1], size)]
    s.on(Trigger.ASK, *(answers if s.fact else reversed(answers)))


def butterfly(s: DrillBuilder) -> None:
    spread = _Spread(s, "butterfly", ticks_wide=2)
    spread.quote()
    _two_answers(s, spread, spread.middle())


def even_money(s: DrillBuilder) -> None:
    spread = _Spread(s, "ratio", ticks_wide=2, even=True)
    spread.quote()
    _two_answers(s, spread, 0)


def unequal_legs(s: DrillBuilder) -> None:
    """The larger leg may not trade at the Customer's price, whatever the other leg does."""
    spread = _Spread(s, "ratio", ticks_wide=3)
    for leg in spread.legs:
        spread.rest(leg, Account.CUSTOMER, s.lots(10, 30), near=True)
    spread.quote()
    _two_answers(s, spread, net(spread.legs, spread.near) + s.dice.between(7, 12))


def _hold_both(s: DrillBuilder, **contra: Any) -> int:
    spread, size = _Spread(s, ticks_wide=s.dice.between(3, 4)), s.lots(50, 200)
    spread.rest(s.dice.pick(spread.legs), Account.CUSTOMER, s.lots(10, 40), near=s.dice.chance())
    spread.quote()
    paid = spread.middle()
    spread.hold(size, paid)
    s.tickets.append(Ticket("T2", Side.BUY, size, -paid, legs=opposite_legs(spread.legs), **contra))
    s.on(Trigger.ASK, s.says(s.makers[2], s.lots(30, 100, 10), s.dice.between(3, 6), -s.dice.between(3, 6)))
    return size


def facilitated(s: DrillBuilder) -> None:
    size = _hold_both(s, account=Account.FIRM, holder=s.holder if s.fact else s.other_holder)
    s.want(s.makers[0], size - s.lots(5, 15))


def two_customers(s: DrillBuilder) -> None:
    _hold_both(s, holder=s.other_holder)


_FIRST_OR_SECOND = "a single-series response that came first against one that came second"
IDEAS = (
    DrillIdea(Family.COMPLEX, 1, first_response),
    DrillIdea(Family.COMPLEX, 1, outside_the_limit, "a first response within the limit against one outside it"),
    DrillIdea(Family.COMPLEX, 1, comes_to_the_limit, "a crowd that comes to the limit against one that passes"),
    DrillIdea(Family.COMPLEX, 2, lone_customer, CUSTOMER_OR_DEALER),
    DrillIdea(Family.COMPLEX, 2, locked_book, "a net inside the Customers' own against one on it"),
    DrillIdea(Family.COMPLEX, 2, butterfly),
    DrillIdea(Family.COMPLEX, 2, even_money),
    DrillIdea(Family.COMPLEX, 3, one_series_first, _FIRST_OR_SECOND),
    DrillIdea(Family.COMPLEX, 3, unequal_legs),
    DrillIdea(Family.COMPLEX, 3, facilitated, "the Customer's own firm against another"),
    DrillIdea(Family.COMPLEX, 3, two_customers),
)
