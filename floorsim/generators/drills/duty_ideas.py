"""Drills on the broker's duties."""

from typing import Any

from floorsim.engine import commands as c
from floorsim.engine.outcry.trading_duties import PROFESSIONAL_ASSETS
from floorsim.engine.terms import Licence
from floorsim.generators.drills.drill_builder import BROKER, SPECIALIST, DrillBuilder
from floorsim.generators.drills.ideas import DrillIdea, Family
from floorsim.market.orders import Account, OrderType
from floorsim.market.prices import Ticks
from floorsim.market.tickets import Client
from floorsim.sim.situations.situation import Cue, Trigger

_INSTITUTIONS = tuple(client for client in Client if client not in (Client.ATP_HOLDER, Client.COMPANY, Client.PERSON))


def _fillable(s: DrillBuilder, limit: int | None = 0, **terms: Any) -> int:
    """An order that the crowd's best voice fills at tick 0."""
    size = s.lots(40, 90)
    s.hold(size, limit, **terms)
    s.market(near=3, far=0, size=size + s.lots(0, 30))
    return size


def _stock(s: DrillBuilder) -> int:
    s.keys["stock"] = s.dice.between(3000, 8000)
    return int(s.keys["stock"])


def whose_licence(s: DrillBuilder) -> None:
    s.keys["licence"] = Licence.LIMITED if s.fact else Licence.FLOOR
    _fillable(s, client=s.dice.pick(_INSTITUTIONS), holder=None)


def sixteen_million(s: DrillBuilder) -> None:
    s.keys["licence"], short = Licence.LIMITED, s.dice.between(1, 30) * 100_000
    _fillable(s, client=Client.COMPANY, assets=PROFESSIONAL_ASSETS - short * (not s.fact), holder=None)


def natural_person(s: DrillBuilder) -> None:
    s.keys["licence"] = Licence.LIMITED
    _fillable(s, client=Client.COMPANY if s.fact else Client.PERSON, assets=s.dice.between(20, 90) * 10**6, holder=None)


def due_diligence(s: DrillBuilder) -> None:
    size, his = s.lots(40, 90), s.lots(10, 30)
    s.hold(size, s.dice.pick((2, None)))
    s.screens(3, 2)
    s.on(Trigger.ASK, s.says(s.makers[0], size, 1, -2), s.says(BROKER, his, account=Account.CUSTOMER))


def discretion(s: DrillBuilder) -> None:
    ticks, choose = s.dice.between(1, 2), s.dice.pick(("side", "series"))
    _fillable(s, -ticks, discretion=ticks * s.mpv, choose=None if s.fact else choose)


def _contingent(s: DrillBuilder, kind: OrderType) -> None:
    first, second, short = s.lots(20, 60), s.lots(20, 60), s.lots(5, 15)
    s.hold(first + second, 0, type=kind)
    s.screens(3, 1)
    s.on(Trigger.ASK, s.says(s.makers[0], first, 0, -3), s.says(s.makers[1], second - short * (not s.fact), 0, -3))


def all_or_none(s: DrillBuilder) -> None:
    _contingent(s, OrderType.AON)


def fill_or_kill(s: DrillBuilder) -> None:
    _contingent(s, OrderType.FOK)


def immediate_or_cancel(s: DrillBuilder) -> None:
    _contingent(s, OrderType.IOC)


def too_wide(s: DrillBuilder) -> None:
    s.ticks, s.mpv, s.base = Ticks.STANDARD, 10, s.dice.between(1800, 3200, 10)
    size, far = s.lots(10, 50), s.dice.between(24, 32)
    s.hold(size, None)
    s.on(Trigger.ASK, s.says(s.makers[0], 50, far, far - s.dice.between(52, 60)))
    s.on(Trigger.OFFICIAL, s.says(s.makers[1], size, 0, -6), s.says(SPECIALIST, 50, 2, -8))


def leaving_the_post(s: DrillBuilder) -> None:
    size = s.lots(40, 90)
    s.hold(size, 0, posted=True)
    s.market()
    s.on(Trigger.ASK, s.says(s.makers[0], size - s.lots(10, 30)), c.CallAway())


def called_away(s: DrillBuilder) -> None:
    first, second = s.lots(15, 40), s.lots(15, 40)
    s.hold(first + second, None)
    s.screens(3, 2)
    s.on(Trigger.ASK, s.says(s.makers[0], first, 0, -3), s.says(s.makers[1], second + 20, 1, -3), c.CallAway())


def on_the_stock(s: DrillBuilder) -> None:
    stock, way = _stock(s), s.dice.pick((1, -1))
    trigger = (stock + way * s.dice.between(10, 30)) // 5 * 5
    terms: dict[str, Any] = {"stock_above" if way > 0 else "stock_below": trigger}
    _fillable(s, **terms)
    s.on(Trigger.START, c.Stock(trigger + way * s.dice.between(0, 4), primary=s.fact))


def one_cancels_the_other(s: DrillBuilder) -> None:
    stock = _stock(s)
    high, low = (stock + s.dice.between(15, 30)) // 5 * 5, (stock - s.dice.between(15, 30)) // 5 * 5
    s.next_series()
    _fillable(s, stock_above=high, cancels="T2")
    s.next_series()
    _fillable(s, stock_below=low, cancels="T1")
    s.on(Trigger.START, c.Stock(high if s.fact else low))
    s.cues.append(Cue(Trigger.TRADE, (c.Stock(low if s.fact else high),)))


def _printed(s: DrillBuilder, tick: int, where: c.Where = c.Where.HERE) -> int:
    size = s.lots(40, 90)
    s.hold(size, 0)
    s.on(Trigger.START, c.Print(s.at(tick), printed := s.lots(10, 35), where=where))
    s.keys["brief"] = f"{s.holder} saw that print while you held its order, and asks what you are going to do about it."
    return printed


def print_through(s: DrillBuilder) -> None:
    _printed(s, -s.dice.between(1, 2) * s.fact)
    s.market()


def better_than_the_limit(s: DrillBuilder) -> None:
    owed = _printed(s, -2)
    s.market(near=3)
    s.on(Trigger.ASK, s.says(s.makers[0], s.lots(5, owed - 5), -1))


def opening_print_through(s: DrillBuilder) -> None:
    _printed(s, -s.dice.between(1, 3), c.Where.OPENING if s.fact else c.Where.HERE)
    s.market()


def market_order_arrives(s: DrillBuilder) -> None:
    s.next_series()
    s.hold(s.lots(20, 90), 0)
    s.market()
    s.on(Trigger.ASK, c.Arrive("T2"))
    s.next_series()
    _fillable(s, None, later=True, holder=s.other_holder)


def client_calls(s: DrillBuilder) -> None:
    first, rest = s.lots(15, 40), s.lots(20, 50)
    s.hold(first + rest, 1)
    s.screens(3, 2)
    s.on(Trigger.ASK, s.says(s.makers[0], first, 0, -3), s.says(s.makers[1], 80, 1, -3))
    less = c.Amend("T1", size=first + s.lots(5, rest - 5))
    calls: list[c.MarketCommand] = [c.Withdraw("T1"), c.Amend("T1", s.at(0)), less]
    s.on(Trigger.TRADE, s.dice.pick(calls))


_ENOUGH = "enough contracts against too few"
IDEAS = (
    DrillIdea(
        Family.DUTIES, 1, whose_licence, "a broker approved for a limited public business against one who is not"
    ),
    DrillIdea(Family.DUTIES, 1, due_diligence),
    DrillIdea(Family.DUTIES, 1, discretion, "discretion over the price against discretion over more"),
    DrillIdea(Family.DUTIES, 1, all_or_none, _ENOUGH),
    DrillIdea(Family.DUTIES, 1, too_wide),
    DrillIdea(Family.DUTIES, 1, called_away),
    DrillIdea(Family.DUTIES, 2, sixteen_million, "$16 million against less"),
    DrillIdea(Family.DUTIES, 2, fill_or_kill, _ENOUGH),
    DrillIdea(Family.DUTIES, 2, immediate_or_cancel, _ENOUGH),
    DrillIdea(Family.DUTIES, 2, on_the_stock, "a price in the primary market against one elsewhere"),
    DrillIdea(Family.DUTIES, 2, leaving_the_post),
    DrillIdea(Family.DUTIES, 2, print_through, "a print through the limit against one at it"),
    DrillIdea(Family.DUTIES, 3, natural_person, "a company against an individual"),
    DrillIdea(Family.DUTIES, 3, one_cancels_the_other, "a stock that rose against one that fell"),
    DrillIdea(Family.DUTIES, 3, better_than_the_limit),
    DrillIdea(Family.DUTIES, 3, opening_print_through, "a print at the opening against one during the day"),
    DrillIdea(Family.DUTIES, 3, market_order_arrives),
    DrillIdea(Family.DUTIES, 3, client_calls),
)
