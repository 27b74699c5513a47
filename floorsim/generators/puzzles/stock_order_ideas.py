"""Ideas about one stock order: whether an IOC trades, and which type carries out a client's instruction."""

from floorsim.engine import commands as c
from floorsim.engine.equities import rules
from floorsim.generators.puzzles.auction_books import seat
from floorsim.generators.puzzles.ideas import PuzzleIdea
from floorsim.generators.situation_builder import SituationBuilder
from floorsim.market.orders import Account, Order, OrderType
from floorsim.sim.situations.puzzle_kinds import PuzzleKind

_T, _CUSTOMER = OrderType, Account.CUSTOMER


def _hundreds(s: SituationBuilder, low: int, high: int) -> int:
    return s.lots(low, high, 100)


def _market(s: SituationBuilder, *, hidden: bool = False) -> int:
    """Shares at ticks 0 and 1, and more beyond. Returns those at 1 or better."""
    first = s.rest(_CUSTOMER, _hundreds(s, 500, 1200), display=_hundreds(s, 100, 300) if hidden else None)
    second = s.rest(_CUSTOMER, _hundreds(s, 200, 700), 1, display=0 if hidden and s.dice.chance() else None)
    s.rest(Account.DMM, _hundreds(s, 500, 2000), s.dice.between(2, 4))
    s.rest(_CUSTOMER, _hundreds(s, 200, 900), -4, ours=True)
    seat(s)
    return first.size + second.size


def _better_away(s: SituationBuilder, tick: int = -1, *, firm: bool = True) -> int:
    return s.quote_away(tick, _hundreds(s, 100, 400), width=4, firm=firm).size(s.side.other)


def _mts(s: SituationBuilder, minimum: int, *, iso: bool = False) -> None:
    s.send(minimum + _hundreds(s, 0, 800), 1, type=_T.IOC, minimum=minimum, iso=iso)


def enough_within_the_limit(s: SituationBuilder) -> None:
    _mts(s, _market(s) + s.dice.pick((-200, 0, 100, 300)))


def routed_first(s: SituationBuilder) -> None:
    _better_away(s)
    _mts(s, _market(s) - _hundreds(s, 0, 200))


def hidden_size(s: SituationBuilder) -> None:
    _mts(s, _market(s, hidden=True) + s.dice.pick((-100, 0, 0, 100)))


def away_does_not_count(s: SituationBuilder) -> None:
    _mts(s, _market(s) + s.dice.pick((0, 100, _better_away(s))))


def not_trading(s: SituationBuilder) -> None:
    stops: list[c.Command] = [c.Halt(), c.Pause(), c.Suspend()]
    s.then(s.dice.pick(stops))
    _mts(s, _market(s) - _hundreds(s, 0, 300))


def sweep_order(s: SituationBuilder) -> None:
    _better_away(s)
    _mts(s, _market(s, hidden=s.dice.chance()) - _hundreds(s, 0, 200), iso=True)


def two_away(s: SituationBuilder) -> None:
    _better_away(s, -2, firm=s.dice.chance())
    _better_away(s)
    _mts(s, _market(s, hidden=True) - _hundreds(s, 0, 200))


def _before_the_open(s: SituationBuilder, *, dmm: bool = True) -> int:
    """An imbalance against the drill's order, and a DMM who could take it all at tick 0. Returns its size."""
    s.keys["phase"] = "pre-open"
    market, spare = _hundreds(s, 200, 800), _hundreds(s, 200, 900)
    s.book.append(Order("", s.side, market, type=_T.MOO))
    s.book.append(Order("", s.side.other, market + spare, type=_T.MOO))
    if dmm:
        s.rest(Account.DMM, spare + _hundreds(s, 200, 1000), ours=True)
    s.rest(_CUSTOMER, _hundreds(s, 300, 900), 3)
    seat(s)
    return spare


def before_the_open(s: SituationBuilder) -> None:
    spare = _before_the_open(s)
    s.send(spare + _hundreds(s, 100, 600), type=_T.IOC, minimum=s.dice.pick((None, None, spare)))
    s.then(c.Open(s.base))


def for_the_opening(s: SituationBuilder) -> None:
    spare = _before_the_open(s)
    if s.dice.chance():
        s.send(spare + _hundreds(s, -100, 500), s.dice.pick((0, 0, -1)), type=_T.LOO)
    else:
        s.send(spare - _hundreds(s, 0, 100), None, type=_T.MOO)
    s.then(c.Open(s.base))


def after_the_opening(s: SituationBuilder) -> dict[str, object]:
    size = _before_the_open(s, dmm=False) + _hundreds(s, 300, 700)
    s.send(size, type=s.dice.pick((None, _T.LOO)))
    s.then(c.Open(s.base))
    s.then(c.Submit(Order("Y", s.side.other, _hundreds(s, 100, 300), s.base)))
    return {"about": "X"}


def an_odd_lot(s: SituationBuilder) -> None:
    _market(s)
    s.keys["phase"] = "pre-open"
    s.send(s.lots(20, 95), None, type=s.dice.pick((None, _T.MOO)))
    s.then(c.Open())


def _before_the_close(s: SituationBuilder, other: OrderType | None) -> int:
    """An imbalance against the drill's order, and one order beside it at the price. Returns what that leaves."""
    ahead = s.rest(Account.FIRM if other is _T.G else _CUSTOMER, _hundreds(s, 300, 900), ours=True, type=other)
    spare = _hundreds(s, 200, 900)
    s.book.append(Order("", s.side.other, ahead.size + spare, type=_T.MOC))
    s.rest(_CUSTOMER, _hundreds(s, 300, 900), 3)
    seat(s)
    return spare


def for_the_close(s: SituationBuilder) -> None:
    s.rest(_CUSTOMER, _hundreds(s, 1000, 2000), ours=True, type=_T.CO)
    spare = _before_the_close(s, None)
    if s.dice.chance():
        s.send(spare + _hundreds(s, -100, 500), s.dice.pick((0, 0, -1)), type=_T.LOC)
    else:
        s.send(spare + _hundreds(s, 0, 200), None, type=_T.MOC)
    s.then(c.Close(s.base))


def last_resort(s: SituationBuilder) -> None:
    s.send(_before_the_close(s, _T.G) + _hundreds(s, 100, 300), type=s.dice.pick((_T.CO, _T.CO, _T.LOC)))
    s.then(c.Close(s.base))


def own_account(s: SituationBuilder) -> None:
    size = _before_the_close(s, _T.LOC) + _hundreds(s, 100, 300)
    s.send(size, s.dice.between(0, 1), type=_T.G, account=Account.FIRM)
    s.then(c.Close(s.base))


def at_once(s: SituationBuilder) -> None:
    here = _market(s)
    minimum = s.dice.pick((None, None, here, here + 100))
    s.send(here + _hundreds(s, 200, 800), 1, type=_T.IOC, minimum=minimum)


def his_own_routing(s: SituationBuilder) -> None:
    s.send(_better_away(s) + _market(s) + _hundreds(s, 100, 500), 1, type=_T.IOC, iso=s.dice.chance(65))


IDEAS = (
    PuzzleIdea(PuzzleKind.NYSE_IOC, 1, enough_within_the_limit, rules.MINIMUM, trap=False),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 1, routed_first, rules.ROUTING),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 2, hidden_size, rules.MINIMUM),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 2, away_does_not_count, rules.MINIMUM),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 2, not_trading, rules.NOT_TRADING),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 3, sweep_order, rules.NO_ROUTING),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 3, two_away, rules.ROUTING),
    PuzzleIdea(PuzzleKind.NYSE_IOC, 3, before_the_open),
    *(
        PuzzleIdea(PuzzleKind.NYSE_ORDER_TYPE, level, sketch)
        for level, sketches in {
            1: (for_the_opening, for_the_close),
            2: (at_once, an_odd_lot, after_the_opening),
            3: (last_resort, own_account, his_own_routing),
        }.items()
        for sketch in sketches
    ),
)
