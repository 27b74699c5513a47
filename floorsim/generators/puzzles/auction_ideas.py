"""Ideas for a stock's opening and its close, and for ranking the interest in either."""

from floorsim.engine import commands as c
from floorsim.engine.equities import rules
from floorsim.generators.puzzles import auction_books as books
from floorsim.generators.puzzles.auction_books import AT, BETTER, WORSE, OrderKind
from floorsim.generators.puzzles.ideas import PuzzleIdea
from floorsim.generators.situation_builder import SituationBuilder
from floorsim.market.orders import Account, Order, OrderType
from floorsim.sim.situations.puzzle_kinds import PuzzleKind

LIMIT, BETTER_LIMIT = OrderKind(None, AT), OrderKind(None, BETTER)
G, BETTER_G = (OrderKind(OrderType.G, price, account=Account.FIRM) for price in (AT, BETTER))
DMM, BETTER_DMM = (OrderKind(None, price, account=Account.DMM) for price in (AT, BETTER))
MANUAL = OrderKind(OrderType.MANUAL, AT)
MOO, TICK_MOO = OrderKind(OrderType.MOO, None), OrderKind(OrderType.MOO, None, True)
LOO, BETTER_LOO, WORSE_LOO = (OrderKind(OrderType.LOO, price) for price in (AT, BETTER, WORSE))
MOC, TICK_MOC = OrderKind(OrderType.MOC, None), OrderKind(OrderType.MOC, None, True)
LOC, BETTER_LOC, WORSE_LOC = (OrderKind(OrderType.LOC, price) for price in (AT, BETTER, WORSE))
TICK_LOC, BETTER_TICK_LOC = OrderKind(OrderType.LOC, AT, True), OrderKind(OrderType.LOC, BETTER, True)
CO, BETTER_CO = OrderKind(OrderType.CO, AT), OrderKind(OrderType.CO, BETTER)
_MUST_EXECUTE = MOC, MANUAL, BETTER_LIMIT, BETTER_LOC, BETTER_G


def _some(s: SituationBuilder, count: int, *kinds: OrderKind) -> list[OrderKind]:
    return s.dice.shuffled(kinds)[:count]


def limits_then_g_then_dmm(s: SituationBuilder) -> None:
    books.opening(s, *_some(s, 1, LIMIT, LOO), G, DMM, *_some(s, 1, MOO, BETTER_LOO, WORSE_LOO))


def better_priced_at_the_open(s: SituationBuilder) -> None:
    books.opening(s, BETTER_G, *_some(s, 1, LIMIT, LOO), G, BETTER_DMM, WORSE_LOO)


def manual_at_the_open(s: SituationBuilder) -> None:
    at_the_price = _some(s, 1, LIMIT, LOO)
    books.opening(s, MANUAL, *at_the_price, G, *_some(s, 1, DMM, BETTER_DMM), *_some(s, 1, BETTER_LIMIT, MOO))


def ticks_at_the_open(s: SituationBuilder) -> None:
    bound = s.dice.pick((BETTER, AT, WORSE))
    books.set_last_sale(s, bound)
    at_the_price = [] if bound == AT else [LOO]
    books.opening(s, TICK_MOO, *at_the_price, G, DMM, *_some(s, 1, BETTER_G, MANUAL))


def reopening(s: SituationBuilder) -> None:
    s.fields["phase"] = s.dice.pick(("halted", "paused"))
    ioc = OrderKind(OrderType.IOC, s.dice.pick((AT, WORSE)))
    books.opening(s, ioc, *_some(s, 1, MOC, BETTER_LOC), G, BETTER_DMM, BETTER_LOO)


def too_little_to_open(s: SituationBuilder) -> None:
    books.opening(s, BETTER_LIMIT, LIMIT, DMM, WORSE_LOO, MOC, excess=s.dice.pick((-100, 0, 100, 200)))


def _on_a_quote(s: SituationBuilder, *, both_sides: bool) -> None:
    s.fields["phase"] = "pre-open"
    total = s.dice.pick((70, 90, 95, 99, 100, 100, 110))
    market = s.lots(20, total - 20)
    s.book += [Order("", s.side, market), Order("", s.side, total - market, type=OrderType.MOO)]
    if both_sides:
        s.book.append(Order("", s.side.other, s.lots(45, 95), type=OrderType.MOO))
    s.book.append(Order("", s.side.other, s.lots(300, 900, 100), s.at(0), Account.DMM))
    s.book.append(Order("", s.side, s.lots(200, 600, 100), s.at(-s.dice.between(2, 4))))
    books.add_light_side(s, [WORSE_LOO])
    books.shuffle_and_name(s)
    s.then(c.Open())


def on_a_quote(s: SituationBuilder) -> None:
    _on_a_quote(s, both_sides=False)


def odd_lots_on_both_sides(s: SituationBuilder) -> None:
    _on_a_quote(s, both_sides=True)


def limits_then_loc(s: SituationBuilder) -> None:
    books.close(s, LIMIT, LOC, *_some(s, 1, G, CO), *_some(s, 1, MOC, BETTER_LOC, WORSE_LOC))


def better_priced_g(s: SituationBuilder) -> None:
    books.close(s, BETTER_G, LIMIT, LOC, G)


def dmm_at_the_close(s: SituationBuilder) -> None:
    books.close(s, BETTER_DMM, LOC, G, *_some(s, 2, BETTER_G, BETTER_LIMIT, WORSE_LOC))


def closing_offset(s: SituationBuilder) -> None:
    books.close(s, BETTER_CO, *_some(s, 1, LIMIT, DMM), LOC, G, *_some(s, 1, MANUAL, BETTER_LOC))


def ticks_at_the_close(s: SituationBuilder) -> None:
    books.set_last_sale(s, s.dice.pick((BETTER, AT, AT, WORSE)))
    books.close(s, TICK_MOC, TICK_LOC, BETTER_TICK_LOC, LOC, G, *_some(s, 1, DMM, CO, MANUAL))


def too_little_to_close(s: SituationBuilder) -> None:
    books.close(s, BETTER_G, LIMIT, CO, WORSE_LOC, *_some(s, 1, DMM, LOC), excess=s.dice.pick((-100, 0, 100, 200)))


def must_execute(s: SituationBuilder) -> None:
    books.close(s, *_some(s, 4, *_MUST_EXECUTE), *_some(s, 1, BETTER_DMM, LIMIT), BETTER_CO)


def every_rank(s: SituationBuilder) -> None:
    books.set_last_sale(s, s.dice.pick((BETTER, AT)))
    musts = _some(s, 2, *_MUST_EXECUTE)
    books.close(s, *musts, TICK_MOC, BETTER_TICK_LOC, TICK_LOC, *_some(s, 3, BETTER_DMM, LOC, G, CO))


IDEAS = (
    PuzzleIdea(PuzzleKind.NYSE_OPENING, 1, limits_then_g_then_dmm),
    PuzzleIdea(PuzzleKind.NYSE_OPENING, 1, on_a_quote, trap=False),
    PuzzleIdea(PuzzleKind.NYSE_OPENING, 2, better_priced_at_the_open),
    PuzzleIdea(PuzzleKind.NYSE_OPENING, 2, manual_at_the_open),
    PuzzleIdea(PuzzleKind.NYSE_OPENING, 2, odd_lots_on_both_sides, trap=False),
    PuzzleIdea(PuzzleKind.NYSE_OPENING, 3, ticks_at_the_open),
    PuzzleIdea(PuzzleKind.NYSE_OPENING, 3, reopening),
    PuzzleIdea(PuzzleKind.NYSE_OPENING, 3, too_little_to_open, trap=False),
    PuzzleIdea(PuzzleKind.NYSE_CLOSE, 1, limits_then_loc),
    PuzzleIdea(PuzzleKind.NYSE_CLOSE, 1, better_priced_g),
    PuzzleIdea(PuzzleKind.NYSE_CLOSE, 2, dmm_at_the_close, rules.DMM_AT_CLOSE),
    PuzzleIdea(PuzzleKind.NYSE_CLOSE, 2, closing_offset, rules.OFFSET_ONLY),
    PuzzleIdea(PuzzleKind.NYSE_CLOSE, 3, ticks_at_the_close),
    PuzzleIdea(PuzzleKind.NYSE_CLOSE, 3, too_little_to_close, trap=False),
    PuzzleIdea(PuzzleKind.NYSE_RANKS, 1, limits_then_g_then_dmm),
    PuzzleIdea(PuzzleKind.NYSE_RANKS, 1, limits_then_loc),
    PuzzleIdea(PuzzleKind.NYSE_RANKS, 2, better_priced_at_the_open),
    PuzzleIdea(PuzzleKind.NYSE_RANKS, 2, must_execute),
    PuzzleIdea(PuzzleKind.NYSE_RANKS, 2, closing_offset),
    PuzzleIdea(PuzzleKind.NYSE_RANKS, 3, ticks_at_the_open),
    PuzzleIdea(PuzzleKind.NYSE_RANKS, 3, every_rank),
)
