"""Ideas for "what happens to this order?". Most share one market, so that only the order's terms decide."""

from floorsim.engine import commands as c
from floorsim.engine.electronic import rules
from floorsim.generators.puzzles.ideas import PuzzleIdea
from floorsim.generators.situation_builder import SituationBuilder
from floorsim.market.orders import Account, Order, OrderType, Side
from floorsim.market.prices import Ticks
from floorsim.sim.situations.puzzle_kinds import PuzzleKind


def _market(s: SituationBuilder) -> tuple[int, int]:
    """Rest size here at ticks 0 and 2, and quote away at 0 or 1. Returns the size here at 0, and the size away."""
    here = s.rest(Account.CUSTOMER, s.lots(5, 30)).size + s.rest(Account.MARKET_MAKER, s.lots(10, 40, 10)).size
    s.rest(Account.MARKET_MAKER, s.lots(40, 100, 10), 2)
    s.rest(Account.MARKET_MAKER, s.lots(20, 80, 10), -3, ours=True)
    return here, s.add_away(s.dice.between(0, 1), s.lots(10, 40)).size(s.side.other)


def _send_past_the_market(s: SituationBuilder, kind: OrderType | None) -> None:
    s.send(sum(_market(s)) + s.lots(5, 35), s.dice.pick((1, 1, 2)), type=kind)


def limit_order(s: SituationBuilder) -> None:
    _send_past_the_market(s, None)


def market_order(s: SituationBuilder) -> None:
    s.send(sum(_market(s)) + s.lots(5, 35), None)


def immediate_or_cancel(s: SituationBuilder) -> None:
    _send_past_the_market(s, OrderType.IOC)


def now_order(s: SituationBuilder) -> None:
    _send_past_the_market(s, OrderType.NOW)


def fill_or_kill(s: SituationBuilder) -> None:
    s.send(_market(s)[0] + s.dice.pick((0, 1, 5, 10)), 2, type=OrderType.FOK)


def all_or_none(s: SituationBuilder) -> None:
    s.send(_market(s)[0] + s.lots(5, 20), 0, type=OrderType.AON)


def post_no_preference(s: SituationBuilder) -> None:
    s.send(_market(s)[0] + s.lots(5, 40), s.dice.between(0, 1), type=OrderType.PNP)


def stop_order(s: SituationBuilder) -> None:
    s.send(sum(_market(s)) + s.lots(5, 30), s.dice.pick((None, 1)), stop=s.at(0))
    s.then(c.Print(s.at(s.dice.pick((-1, 1, 1))), s.lots(5, 30)))


def end_of_day(s: SituationBuilder) -> None:
    here, _ = _market(s)
    s.away.clear()
    s.send(here + s.lots(10, 60), gtc=s.dice.chance())
    s.then(c.EndOfDay())


def corporate_action(s: SituationBuilder) -> None:
    here, _ = _market(s)
    s.away.clear()
    s.send(here + s.lots(10, 60), gtc=True)
    s.then(c.EndOfDay())
    s.then(c.CorporateAction())


def routed_reserve(s: SituationBuilder) -> None:
    s.send(sum(_market(s)) + s.lots(20, 80), 1, display=s.lots(5, 10))


def unfilled_return(s: SituationBuilder) -> dict[str, object]:
    sent = s.add_away(0, s.lots(20, 50), slow=True).size(s.side.other)
    s.rest(Account.MARKET_MAKER, s.lots(40, 100, 10), 2)
    s.send(sent)  # whether a part that stayed here would lose its time too is a house reading
    s.send(s.lots(10, 30), 0, "Y")
    s.then(c.Return("X", s.lots(0, sent - 10)))
    s.then(c.Submit(Order("Z", s.side.other, s.lots(35, 45), s.at(0))))
    return {"about": "X"}


def replaced_order(s: SituationBuilder) -> dict[str, object]:
    size = s.lots(30, 60)
    s.rest(Account.MARKET_MAKER, s.lots(40, 100, 10), 2)
    s.send(size)
    s.send(s.lots(10, 25), 0, "Y")
    s.then(c.Replace("X", size=size + s.lots(5, 20)))
    s.then(c.Submit(Order("Z", s.side.other, s.lots(30, 40), s.at(0))))
    return {"about": "X"}


def risk_limit(s: SituationBuilder) -> dict[str, object]:
    quote = s.rest(Account.MARKET_MAKER, s.lots(60, 100, 10))
    other = s.rest(Account.MARKET_MAKER, s.lots(20, 60, 10), -3, ours=True, owner=quote.id)
    s.fields["risk"] = {quote.id: 5}
    gap = s.dice.pick((10, 15, 30, 40))
    for n in range(1, 7):
        s.then(c.Submit(Order(f"X{n}", s.side, s.dice.between(2, 8), s.at(0))), n * gap / 100)
    return {"about": other.id}


def quote_width(s: SituationBuilder) -> None:
    s.side, s.ticks, s.mpv, s.base = Side.SELL, Ticks.STANDARD, 10, s.dice.between(400, 1500, 10)
    maker = s.rest(Account.MARKET_MAKER, s.lots(10, 50, 10)).id
    s.send(s.lots(10, 50, 10), -s.dice.pick((20, 50, 51, 60)), "X", account=Account.MARKET_MAKER, owner=maker)


def on_auction(s: SituationBuilder) -> None:
    s.fields["phase"] = "pre-open"
    s.rest(Account.MARKET_MAKER, s.lots(20, 60, 10))
    s.rest(Account.MARKET_MAKER, s.lots(20, 60, 10), -2, ours=True)
    s.send(s.lots(65, 100), 0, type=OrderType.LOA)
    s.then(c.Open())


IDEAS = tuple(
    PuzzleIdea(PuzzleKind.FATE, level, write, rule, trap)
    for level, write, rule, trap in (
        (1, limit_order, rules.ROUTING, True),
        (1, market_order, rules.ROUTING, True),
        (1, immediate_or_cancel, rules.IOC, True),
        (1, fill_or_kill, None, False),
        (2, now_order, rules.ROUTING, True),
        (2, all_or_none, rules.AON, True),
        (2, post_no_preference, rules.PNP, True),
        (2, stop_order, rules.STOP, False),
        (2, end_of_day, rules.DAY, True),
        (2, routed_reserve, rules.RESERVE, True),
        (3, corporate_action, rules.CORPORATE_ACTION, False),
        (3, unfilled_return, rules.RETURNED, False),
        (3, replaced_order, rules.CANCEL, False),
        (3, risk_limit, None, False),
        (3, quote_width, None, False),
        (3, on_auction, rules.ON_AUCTION, True),
    )
)
