"""Ideas about one stock order: whether an IOC trades, and which type carries out a client's instruction."""

from floorsim.engine import commands as c
from floorsim.engine.equities import rules
from floorsim.generators.puzzles.auction_books import shuffle_and_name
from floorsim.generators.puzzles.ideas import PuzzleIdea
from floorsim.generators.situation_builder import SituationBuilder
from floorsim.market.orders import Account, Order, OrderType
from floorsim.sim.situations.puzzle_kinds import PuzzleKind


def _hundreds(s: SituationBuilder, low: int, high: int) -> int:
    return s.lots(low, high, 100)


def _market(s: SituationBuilder, *, hidden: bool = False) -> int:
    """Rest shares at ticks 0 and 1, and more beyond. Returns the number at tick 1 or better."""
    first = s.rest(Account.CUSTOMER, _hundreds(s, 500, 1200), display=_hundreds(s, 100, 300) if hidden else None)
    second = s.rest(Account.CUSTOMER, _hundreds(s, 200, 700), 1, display=0 if hidden and s.dice.chance() else None)
    s.rest(Account.DMM, _hundreds(s, 500, 2000), s.dice.between(2, 4))
    s.rest(Account.CUSTOMER, _hundreds(s, 200, 900), -4, ours=True)
    shuffle_and_name(s)
    return first.size + second.size


def _better_away(s: SituationBuilder, tick: int = -1, *, firm: bool = True) -> int:
    return s.add_away(tick, _hundreds(s, 100, 400), width=4, firm=firm).size(s.side.other)


def _send_with_minimum(s: SituationBuilder, minimum: int, *, iso: bool = False) -> None:
    s.send(minimum + _hundreds(s, 0, 800), 1, type=OrderType.IOC, minimum=minimum, iso=iso)


def enough_within_the_limit(s: SituationBuilder) -> None:
    _send_with_minimum(s, _market(s) + s.dice.pick((-200, 0, 100, 300)))


def routed_first(s: SituationBuilder) -> None:
    _better_away(s)
    _send_with_minimum(s, _market(s) - _hundreds(s, 0, 200))


def hidden_size(s: SituationBuilder) -> None:
    _send_with_minimum(s, _market(s, hidden=True) + s.dice.pick((-100, 0, 0, 100)))


def away_does_not_count(s: SituationBuilder) -> None:
    _send_with_minimum(s, _market(s) + s.dice.pick((0, 100, _better_away(s))))


def not_trading(s: SituationBuilder) -> None:
    stops: list[c.Command] = [c.Halt(), c.Pause(), c.Suspend()]
    s.then(s.dice.pick(stops))
    _send_with_minimum(s, _market(s) - _hundreds(s, 0, 300))


def sweep_order(s: SituationBuilder) -> None:
    _better_away(s)
    _send_with_minimum(s, _market(s, hidden=s.dice.chance()) - _hundreds(s, 0, 200), iso=True)


def two_away(s: SituationBuilder) -> None:
    _better_away(s, -2, firm=s.dice.chance())
    _better_away(s)
    _send_with_minimum(s, _market(s, hidden=True) - _hundreds(s, 0, 200))


def _before_the_open(s: SituationBuilder, *, dmm: bool = True) -> int:
    """Rest an imbalance that faces the order, and a DMM who could take it all at tick 0. Returns the imbalance."""
    s.fields["phase"] = "pre-open"
    market, spare = _hundreds(s, 200, 800), _hundreds(s, 200, 900)
    s.book.append(Order("", s.side, market, type=OrderType.MOO))
    s.book.append(Order("", s.side.other, market + spare, type=OrderType.MOO))
    if dmm:
        s.rest(Account.DMM, spare + _hundreds(s, 200, 1000), ours=True)
    s.rest(Account.CUSTOMER, _hundreds(s, 300, 900), 3)
    shuffle_and_name(s)
    return spare


def before_the_open(s: SituationBuilder) -> None:
    spare = _before_the_open(s)
    s.send(spare + _hundreds(s, 100, 600), type=OrderType.IOC, minimum=s.dice.pick((None, None, spare)))
    s.then(c.Open(s.base))


def for_the_opening(s: SituationBuilder) -> None:
    spare = _before_the_open(s)
    if s.dice.chance():
        s.send(spare + _hundreds(s, -100, 500), s.dice.pick((0, 0, -1)), type=OrderType.LOO)
    else:
        s.send(spare - _hundreds(s, 0, 100), None, type=OrderType.MOO)
    s.then(c.Open(s.base))


def after_the_opening(s: SituationBuilder) -> dict[str, object]:
    size = _before_the_open(s, dmm=False) + _hundreds(s, 300, 700)
    s.send(size, type=s.dice.pick((None, OrderType.LOO)))
    s.then(c.Open(s.base))
    s.then(c.Submit(Order("Y", s.side.other, _hundreds(s, 100, 300), s.base)))
    return {"about": "X"}


def an_odd_lot(s: SituationBuilder) -> None:
    _market(s)
    s.fields["phase"] = "pre-open"
    s.send(s.lots(20, 95), None, type=s.dice.pick((None, OrderType.MOO)))
    s.then(c.Open())


def _before_the_close(s: SituationBuilder, rival: OrderType | None) -> int:
    """Rest an imbalance that faces the order, and a rival order at the price. Returns what the rival leaves."""
    account = Account.FIRM if rival is OrderType.G else Account.CUSTOMER
    ahead = s.rest(account, _hundreds(s, 300, 900), ours=True, type=rival)
    spare = _hundreds(s, 200, 900)
    s.book.append(Order("", s.side.other, ahead.size + spare, type=OrderType.MOC))
    s.rest(Account.CUSTOMER, _hundreds(s, 300, 900), 3)
    shuffle_and_name(s)
    return spare


def for_the_close(s: SituationBuilder) -> None:
    s.rest(Account.CUSTOMER, _hundreds(s, 1000, 2000), ours=True, type=OrderType.CO)
    spare = _before_the_close(s, None)
    if s.dice.chance():
        s.send(spare + _hundreds(s, -100, 500), s.dice.pick((0, 0, -1)), type=OrderType.LOC)
    else:
        s.send(spare + _hundreds(s, 0, 200), None, type=OrderType.MOC)
    s.then(c.Close(s.base))


def last_resort(s: SituationBuilder) -> None:
    size = _before_the_close(s, OrderType.G) + _hundreds(s, 100, 300)
    s.send(size, type=s.dice.pick((OrderType.CO, OrderType.CO, OrderType.LOC)))
    s.then(c.Close(s.base))


def own_account(s: SituationBuilder) -> None:
    size = _before_the_close(s, OrderType.LOC) + _hundreds(s, 100, 300)
    s.send(size, s.dice.between(0, 1), type=OrderType.G, account=Account.FIRM)
    s.then(c.Close(s.base))


def at_once(s: SituationBuilder) -> None:
    here = _market(s)
    minimum = s.dice.pick((None, None, here, here + 100))
    s.send(here + _hundreds(s, 200, 800), 1, type=OrderType.IOC, minimum=minimum)


def his_own_routing(s: SituationBuilder) -> None:
    s.send(_better_away(s) + _market(s) + _hundreds(s, 100, 500), 1, type=OrderType.IOC, iso=s.dice.chance(65))


IDEAS = (
    PuzzleIdea(PuzzleKind.NYSE_IOC, 1, enough_within_the_limit, rules.MINIMUM, trap=False),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 1, routed_first, rules.ROUTING),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 2, hidden_size, rules.MINIMUM),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 2, away_does_not_count, rules.MINIMUM),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 2, not_trading, rules.NOT_TRADING),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 3, sweep_order, rules.NO_ROUTING),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 3, two_away, rules.ROUTING),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 3, before_the_open),
    PuzzleIdea(PuzzleKind.NYSE_ORDER_TYPE, 1, for_the_opening),
    PuzzleIdea(PuzzleKind.NYSE_ORDER_TYPE, 1, for_the_close),
    PuzzleIdea(PuzzleKind.NYSE_ORDER_TYPE, 2, at_once),
    PuzzleIdea(PuzzleKind.NYSE_ORDER_TYPE, 2, an_odd_lot),
    PuzzleIdea(PuzzleKind.NYSE_ORDER_TYPE, 2, after_the_opening),
    PuzzleIdea(PuzzleKind.NYSE_ORDER_TYPE, 3, last_resort),
    PuzzleIdea(PuzzleKind.NYSE_ORDER_TYPE, 3, own_account),
    PuzzleIdea(PuzzleKind.NYSE_ORDER_TYPE, 3, his_own_routing),
)
