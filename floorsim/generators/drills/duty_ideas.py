"""Drills on the broker's duties."""

from typing import Any

from floorsim.engine import commands as c
from floorsim.engine.outcry.trading_duties import PROFESSIONAL_ASSETS
from floorsim.engine.terms import Licence
from floorsim.generators.drills.complications import Family
from floorsim.generators.drills.drill_builder import BROKER, SPECIALIST, DrillBuilder
from floorsim.generators.drills.ideas import DrillIdea
from floorsim.market.orders import Account, OrderType
from floorsim.market.prices import Ticks
from floorsim.market.tickets import Client
from floorsim.sim.situations.situation import Cue, Trigger

_INSTITUTIONS = tuple(client for client in Client if client not in (Client.ATP_HOLDER, Client.COMPANY, Client.PERSON))
_COMPLAINT = "saw that print while you held its order, and asks what you are going to do about it."


def _hold_fillable(s: DrillBuilder, limit: int | None = 0, **terms: Any) -> None:
    """Hold an order that the crowd's best response fills at tick 0."""
    size = s.lots(40, 90)
    s.hold(size, limit, **terms)
    s.quote_market(near=3, far=0, size=size + s.lots(0, 30))


def whose_licence(s: DrillBuilder) -> None:
    s.fields["licence"] = Licence.LIMITED if s.fact else Licence.FLOOR
    _hold_fillable(s, client=s.dice.pick(_INSTITUTIONS), holder=None)


def sixteen_million(s: DrillBuilder) -> None:
    s.fields["licence"] = Licence.LIMITED
    too_few = PROFESSIONAL_ASSETS - s.dice.between(1, 30) * 100_000
    _hold_fillable(s, client=Client.COMPANY, assets=PROFESSIONAL_ASSETS if s.fact else too_few, holder=None)


def natural_person(s: DrillBuilder) -> None:
    s.fields["licence"] = Licence.LIMITED
    assets = s.dice.between(20, 90) * 10**6
    _hold_fillable(s, client=Client.COMPANY if s.fact else Client.PERSON, assets=assets, holder=None)


def due_diligence(s: DrillBuilder) -> None:
    size, rivals = s.lots(40, 90), s.lots(10, 30)
    s.hold(size, s.dice.pick((2, None)))
    s.quote_screens(3, 2)
    s.on(Trigger.ASK, s.says(s.makers[0], size, 1, -2), s.says(BROKER, rivals, account=Account.CUSTOMER))


def discretion(s: DrillBuilder) -> None:
    ticks, choose = s.dice.between(1, 2), s.dice.pick(("side", "series"))
    _hold_fillable(s, -ticks, discretion=ticks * s.mpv, choose=None if s.fact else choose)


def _hold_contingent(s: DrillBuilder, kind: OrderType) -> None:
    first, second, short = s.lots(20, 60), s.lots(20, 60), s.lots(5, 15)
    s.hold(first + second, 0, type=kind)
    s.quote_screens(3, 1)
    offered = second if s.fact else second - short
    s.on(Trigger.ASK, s.says(s.makers[0], first, 0, -3), s.says(s.makers[1], offered, 0, -3))


def all_or_none(s: DrillBuilder) -> None:
    _hold_contingent(s, OrderType.AON)


def fill_or_kill(s: DrillBuilder) -> None:
    _hold_contingent(s, OrderType.FOK)


def immediate_or_cancel(s: DrillBuilder) -> None:
    _hold_contingent(s, OrderType.IOC)


def too_wide(s: DrillBuilder) -> None:
    s.ticks, s.mpv, s.base = Ticks.STANDARD, 10, s.dice.between(1800, 3200, 10)
    size, far = s.lots(10, 50), s.dice.between(24, 32)
    s.hold(size, None)
    s.on(Trigger.ASK, s.says(s.makers[0], 50, far, far - s.dice.between(52, 60)))
    s.on(Trigger.OFFICIAL, s.says(s.makers[1], size, 0, -6), s.says(SPECIALIST, 50, 2, -8))


def leaving_the_post(s: DrillBuilder) -> None:
    size = s.lots(40, 90)
    s.hold(size, 0, posted=True)
    s.quote_market()
    s.on(Trigger.ASK, s.says(s.makers[0], size - s.lots(10, 30)), c.CallAway())


def called_away(s: DrillBuilder) -> None:
    first, second = s.lots(15, 40), s.lots(15, 40)
    s.hold(first + second, None)
    s.quote_screens(3, 2)
    s.on(Trigger.ASK, s.says(s.makers[0], first, 0, -3), s.says(s.makers[1], second + 20, 1, -3), c.CallAway())


def on_the_stock(s: DrillBuilder) -> None:
    stock, sign = s.stock_price(), s.dice.pick((1, -1))
    trigger = (stock + sign * s.dice.between(10, 30)) // 5 * 5
    terms: dict[str, Any] = {"stock_above" if sign > 0 else "stock_below": trigger}
    _hold_fillable(s, **terms)
    s.on(Trigger.START, c.Stock(trigger + sign * s.dice.between(0, 4), primary=s.fact))


def one_cancels_the_other(s: DrillBuilder) -> None:
    stock = s.stock_price()
    high, low = (stock + s.dice.between(15, 30)) // 5 * 5, (stock - s.dice.between(15, 30)) // 5 * 5
    s.next_series()
    _hold_fillable(s, stock_above=high, cancels="T2")
    s.next_series()
    _hold_fillable(s, stock_below=low, cancels="T1")
    s.on(Trigger.START, c.Stock(high if s.fact else low))
    s.cues.append(Cue(Trigger.TRADE, (c.Stock(low if s.fact else high),)))


def _hold_and_print(s: DrillBuilder, tick: int, where: c.Where = c.Where.HERE) -> int:
    """Hold an order, and print a trade at a tick before the broker can act. Returns the size of the print."""
    s.hold(s.lots(40, 90), 0)
    printed = s.lots(10, 35)
    s.on(Trigger.START, c.Print(s.at(tick), printed, where=where))
    s.fields["brief"] = f"{s.holder} {_COMPLAINT}"
    return printed


def print_through(s: DrillBuilder) -> None:
    through = -s.dice.between(1, 2)
    _hold_and_print(s, through if s.fact else 0)
    s.quote_market()


def better_than_the_limit(s: DrillBuilder) -> None:
    owed = _hold_and_print(s, -2)
    s.quote_market(near=3)
    s.on(Trigger.ASK, s.says(s.makers[0], s.lots(5, owed - 5), -1))


def opening_print_through(s: DrillBuilder) -> None:
    _hold_and_print(s, -s.dice.between(1, 3), c.Where.OPENING if s.fact else c.Where.HERE)
    s.quote_market()


def market_order_arrives(s: DrillBuilder) -> None:
    s.next_series()
    s.hold(s.lots(20, 90), 0)
    s.quote_market()
    s.on(Trigger.ASK, c.Arrive("T2"))
    s.next_series()
    _hold_fillable(s, None, later=True, holder=s.other_holder)


def client_calls(s: DrillBuilder) -> None:
    first, rest = s.lots(15, 40), s.lots(20, 50)
    s.hold(first + rest, 1)
    s.quote_screens(3, 2)
    s.on(Trigger.ASK, s.says(s.makers[0], first, 0, -3), s.says(s.makers[1], 80, 1, -3))
    less = c.Amend("T1", size=first + s.lots(5, rest - 5))
    calls: list[c.MarketCommand] = [c.Withdraw("T1"), c.Amend("T1", s.at(0)), less]
    s.on(Trigger.TRADE, s.dice.pick(calls))


_APPROVED = "a broker approved for a limited public business against one who is not"
_ENOUGH = "enough contracts against too few"
IDEAS = (
    DrillIdea(Family.DUTIES, 1, whose_licence, _APPROVED),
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
