"""Ideas for a stock's opening and its close, and for ranking the interest in either."""

from floorsim.engine import commands as c
from floorsim.engine.equities import rules
from floorsim.market.orders import Account, Order, OrderType
from floorsim.training.puzzles.equities.books import AT, BETTER, WORSE, Interest, auction, last_sale, lay, seat
from floorsim.training.puzzles.ideas import Idea
from floorsim.training.puzzles.kinds import Kind
from floorsim.training.sketch import Sketch

_T = OrderType
LIMIT, BETTER_LIMIT = Interest(None, AT), Interest(None, BETTER)
G, BETTER_G = Interest(_T.G, AT), Interest(_T.G, BETTER)
DMM, BETTER_DMM = Interest(None, AT, dmm=True), Interest(None, BETTER, dmm=True)
MANUAL = Interest(_T.MANUAL, AT)
MOO, TICK_MOO = Interest(_T.MOO, None), Interest(_T.MOO, None, True)
LOO, BETTER_LOO, WORSE_LOO = (Interest(_T.LOO, price) for price in (AT, BETTER, WORSE))
MOC, TICK_MOC = Interest(_T.MOC, None), Interest(_T.MOC, None, True)
LOC, BETTER_LOC, WORSE_LOC = (Interest(_T.LOC, price) for price in (AT, BETTER, WORSE))
TICK_LOC, BETTER_TICK_LOC = Interest(_T.LOC, AT, True), Interest(_T.LOC, BETTER, True)
CO, BETTER_CO = Interest(_T.CO, AT), Interest(_T.CO, BETTER)


def _open(s: Sketch, *kinds: Interest, excess: int | None = None) -> None:
    auction(s, kinds, closing=False, excess=excess)


def _close(s: Sketch, *kinds: Interest, excess: int | None = None) -> None:
    auction(s, kinds, closing=True, excess=excess)


def _some(s: Sketch, count: int, *kinds: Interest) -> list[Interest]:
    return s.dice.shuffled(kinds)[:count]


def limits_then_g_then_dmm(s: Sketch) -> None:
    _open(s, *_some(s, 1, LIMIT, LOO), G, DMM, *_some(s, 1, MOO, BETTER_LOO, WORSE_LOO))


def better_priced_at_the_open(s: Sketch) -> None:
    _open(s, BETTER_G, *_some(s, 1, LIMIT, LOO), G, BETTER_DMM, WORSE_LOO)


def manual_at_the_open(s: Sketch) -> None:
    _open(s, MANUAL, *_some(s, 1, LIMIT, LOO), G, *_some(s, 1, DMM, BETTER_DMM), *_some(s, 1, BETTER_LIMIT, MOO))


def ticks_at_the_open(s: Sketch) -> None:
    bound = s.dice.pick((BETTER, AT, WORSE))
    last_sale(s, bound)
    _open(s, TICK_MOO, *[LOO] * (bound != AT), G, DMM, *_some(s, 1, BETTER_G, MANUAL))


def reopening(s: Sketch) -> None:
    s.keys["phase"] = s.dice.pick(("halted", "paused"))
    _open(s, Interest(_T.IOC, s.dice.pick((AT, WORSE))), *_some(s, 1, MOC, BETTER_LOC), G, BETTER_DMM, BETTER_LOO)


def too_little_to_open(s: Sketch) -> None:
    _open(s, BETTER_LIMIT, LIMIT, DMM, WORSE_LOO, MOC, excess=s.dice.pick((-100, 0, 100, 200)))


def _on_a_quote(s: Sketch, *, both_sides: bool) -> None:
    s.keys["phase"] = "pre-open"
    total = s.dice.pick((70, 90, 95, 99, 100, 100, 110))
    market = s.lots(20, total - 20)
    s.book += [Order("", s.side, market), Order("", s.side, total - market, type=_T.MOO)]
    if both_sides:
        s.book.append(Order("", s.side.other, s.lots(45, 95), type=_T.MOO))
    s.book.append(Order("", s.side.other, s.lots(300, 900, 100), s.at(0), Account.DMM))
    s.book.append(Order("", s.side, s.lots(200, 600, 100), s.at(-s.dice.between(2, 4))))
    lay(s, [WORSE_LOO])
    seat(s)
    s.then(c.Open())


def on_a_quote(s: Sketch) -> None:
    _on_a_quote(s, both_sides=False)


def odd_lots_on_both_sides(s: Sketch) -> None:
    _on_a_quote(s, both_sides=True)


def limits_then_loc(s: Sketch) -> None:
    _close(s, LIMIT, LOC, *_some(s, 1, G, CO), *_some(s, 1, MOC, BETTER_LOC, WORSE_LOC))


def better_priced_g(s: Sketch) -> None:
    _close(s, BETTER_G, LIMIT, LOC, G)


def dmm_at_the_close(s: Sketch) -> None:
    _close(s, BETTER_DMM, LOC, G, *_some(s, 2, BETTER_G, BETTER_LIMIT, WORSE_LOC))


def closing_offset(s: Sketch) -> None:
    _close(s, BETTER_CO, *_some(s, 1, LIMIT, DMM), LOC, G, *_some(s, 1, MANUAL, BETTER_LOC))


def ticks_at_the_close(s: Sketch) -> None:
    last_sale(s, s.dice.pick((BETTER, AT, AT, WORSE)))
    _close(s, TICK_MOC, TICK_LOC, BETTER_TICK_LOC, LOC, G, *_some(s, 1, DMM, CO, MANUAL))


def too_little_to_close(s: Sketch) -> None:
    _close(s, BETTER_G, LIMIT, CO, WORSE_LOC, *_some(s, 1, DMM, LOC), excess=s.dice.pick((-100, 0, 100, 200)))


def must_execute(s: Sketch) -> None:
    _close(s, *_some(s, 4, MOC, MANUAL, BETTER_LIMIT, BETTER_LOC, BETTER_G), *_some(s, 1, BETTER_DMM, LIMIT), BETTER_CO)


def every_rank(s: Sketch) -> None:
    last_sale(s, s.dice.pick((BETTER, AT)))
    musts = _some(s, 2, MOC, MANUAL, BETTER_LIMIT, BETTER_LOC, BETTER_G)
    _close(s, *musts, TICK_MOC, BETTER_TICK_LOC, TICK_LOC, *_some(s, 3, BETTER_DMM, LOC, G, CO))


IDEAS = (
    Idea(Kind.NYSE_OPENING, 1, limits_then_g_then_dmm),
    Idea(Kind.NYSE_OPENING, 1, on_a_quote, trap=False),
    Idea(Kind.NYSE_OPENING, 2, better_priced_at_the_open),
    Idea(Kind.NYSE_OPENING, 2, manual_at_the_open),
    Idea(Kind.NYSE_OPENING, 2, odd_lots_on_both_sides, trap=False),
    Idea(Kind.NYSE_OPENING, 3, ticks_at_the_open),
    Idea(Kind.NYSE_OPENING, 3, reopening),
    Idea(Kind.NYSE_OPENING, 3, too_little_to_open, trap=False),
    Idea(Kind.NYSE_CLOSE, 1, limits_then_loc),
    Idea(Kind.NYSE_CLOSE, 1, better_priced_g),
    Idea(Kind.NYSE_CLOSE, 2, dmm_at_the_close, rules.DMM_AT_CLOSE),
    Idea(Kind.NYSE_CLOSE, 2, closing_offset, rules.OFFSET_ONLY),
    Idea(Kind.NYSE_CLOSE, 3, ticks_at_the_close),
    Idea(Kind.NYSE_CLOSE, 3, too_little_to_close, trap=False),
    Idea(Kind.NYSE_RANKS, 1, limits_then_g_then_dmm),
    Idea(Kind.NYSE_RANKS, 1, limits_then_loc),
    Idea(Kind.NYSE_RANKS, 2, better_priced_at_the_open),
    Idea(Kind.NYSE_RANKS, 2, must_execute),
    Idea(Kind.NYSE_RANKS, 2, closing_offset),
    Idea(Kind.NYSE_RANKS, 3, ticks_at_the_open),
    Idea(Kind.NYSE_RANKS, 3, every_rank),
)
