"""A ruling says "house" or "open" where its result turns on such a reading, and "text" where it does not."""

import pytest

from floorsim.engine import commands as c
from floorsim.engine.electronic import explanation, opra, rules
from floorsim.engine.equities import explanation as stock_explanation
from floorsim.engine.equities import rules as stock_rules
from floorsim.engine.rules import Standing
from floorsim.generators.puzzles import allocation_ideas, fate_ideas, market_ideas
from floorsim.market.orders import Account, OrderType
from floorsim.sim import checking
from floorsim.sim.situations.puzzle_kinds import PuzzleKind
from floorsim.sim.situations.situation import Recorded, Situation
from floorsim.tasks.puzzle import keys
from floorsim.tasks.puzzle.puzzle import Puzzle
from support import stock_market
from support.electronic_market import (
    BUY,
    SELL,
    away,
    buy,
    customer,
    do,
    e_specialist,
    firm,
    maker,
    market,
    series,
    specialist,
    two_sided,
)

TEXT, HOUSE, OPEN = Standing.TEXT, Standing.HOUSE, Standing.OPEN


def standing(events, rule, stages=explanation.stages):
    """Of the last ruling under a rule."""
    return [stage.ruling.standing for stage in stages(events) if stage.ruling.rule is rule][-1]


def offers(*sizes, his=None, **terms):
    makers = [maker(f"M{number}", SELL, size, 210) for number, size in enumerate(sizes)]
    return market(*makers, *([specialist("S", SELL, his, 210, **terms)] if his else []))


@pytest.mark.parametrize(
    ("sizes", "his", "size", "expected"),
    [
        ((150,), 50, 50, TEXT),
        ((150,), 50, 52, HOUSE),  # 20.8 is 20 rounded down, and 21 to the nearest
        ((150,), 50, 51, TEXT),  # 20.4 is 20 either way
        ((150,), 15, 52, TEXT),  # he quotes only 15
        ((50,), 150, 52, TEXT),  # pro rata gives him 39
    ],
)
def test_the_guarantee_and_what_it_leaves(sizes, his, size, expected):
    events = buy(offers(*sizes, his=his), size)
    assert (standing(events, rules.SPECIALIST), standing(events, rules.PRO_RATA)) == (expected, expected)


def test_the_trial_that_stands():
    # 6 by 10, 50 and 80 is 0.43, 2.14 and 3.43: a tie of unequal sizes settles whether he has 3 or 4.
    assert standing(buy(offers(10, 50, his=80), 6), rules.SPECIALIST) is HOUSE
    assert standing(buy(offers(10, 50, his=80), 14), rules.SPECIALIST) is TEXT


@pytest.mark.parametrize(
    ("sizes", "size", "expected"),
    [((10, 30), 6, HOUSE), ((20, 20), 7, TEXT), ((10, 30), 7, TEXT), ((10, 30), 8, TEXT), ((10, 30), 50, TEXT)],
)
def test_a_spare_contract(sizes, size, expected):
    assert standing(buy(offers(*sizes), size), rules.PRO_RATA) is expected


def test_five_or_fewer():
    book = customer("C", SELL, 45, 210), maker("M", SELL, 90, 210), specialist("S", SELL, 10, 210)
    assert standing(buy(market(*book), 50), rules.SPECIALIST) is HOUSE  # 5 are left of a larger order
    assert standing(buy(market(*book), 55), rules.SPECIALIST) is TEXT
    assert standing(buy(market(*book[1:]), 5), rules.SMALL_ORDER) is TEXT
    assert standing(buy(market(*book[1:], e_specialist("E", SELL, 10, 210)), 5), rules.SMALL_ORDER) is HOUSE


@pytest.mark.parametrize(("his", "expected"), [(50, HOUSE), (350, TEXT)])
def test_a_specialists_order_earns_no_guarantee(his, expected):
    assert standing(buy(offers(150, his=his, quote=False), 100), rules.PRO_RATA) is expected


@pytest.mark.parametrize(("limit", "expected"), [(210, TEXT), (215, HOUSE)])
def test_reserve_size_before_the_next_price(limit, expected):
    floor = market(firm("R", SELL, 50, 210, display=10), firm("F", SELL, 50, 215))
    assert standing(buy(floor, 30, limit), rules.WORKING) is expected


@pytest.mark.parametrize(
    ("tracking", "expected"), [([firm("K", SELL, 5, 210, type=OrderType.TRACKING)], OPEN), ([], TEXT)]
)
def test_routing_past_a_tracking_order(tracking, expected):
    assert standing(buy(market(*tracking, away("X", offer=210)), 15, 210), rules.ROUTING) is expected


@pytest.mark.parametrize(("step", "expected"), [(c.Print(210, 5), TEXT), (firm("F", BUY, 5, 210), HOUSE)])
def test_what_wakes_a_stop(step, expected):
    assert standing(do(market(customer("A", BUY, 5, stop=210)), step), rules.STOP) is expected


@pytest.mark.parametrize(("start", "expected"), [(0.1, TEXT), (0.8, HOUSE)])
def test_the_risk_limits_second(start, expected):
    floor = market(maker("M", SELL, 50, 210), risk={"M": 5})
    for number in range(5):
        events = do(floor, customer(f"C{number}", BUY, 1), start + number / 10)
    assert standing(events, rules.RISK) is expected


@pytest.mark.parametrize(("size", "expected"), [(20, TEXT), (30, HOUSE)])
def test_a_returned_route(size, expected):
    floor = market(away("X", offer=210, slow=True))
    buy(floor, size, 210, "A")
    buy(floor, 5, 210, "B")
    assert standing(do(floor, c.Return("A", 0)), rules.RETURNED) is expected


def opra_standing(*quotes):
    floor = market(away("A", 210))
    for quote in quotes:
        before = floor.fork()
        do(floor, quote)
    return opra.explain(BUY, series(before), series(floor)).standing


def test_opra():
    leaves = away("A", 200)
    assert opra_standing(away("B", 205), away("C", 205), leaves) is TEXT
    assert opra_standing(away("B", 205), away("C", 205), away("B", 205, size=22), leaves) is HOUSE
    assert opra_standing(away("B", 210, size=25), away("A", 210, size=10)) is TEXT
    assert opra_standing(away("B", 210, size=25), away("C", 210, size=28), away("A", 210, size=10)) is HOUSE


def meeting(bid, bought, offer, sold):
    return customer("B", BUY, bought, bid), customer("A", SELL, sold, offer)


@pytest.mark.parametrize(
    ("entries", "rule", "expected"),
    [
        (two_sided(140, 160), rules.LEGAL_WIDTH, TEXT),
        ((*two_sided(140, 190), *two_sided(110, 160, owner="N")), rules.LEGAL_WIDTH, HOUSE),
        ((*two_sided(100, 200), *two_sided(400, 500, owner="N")), rules.LEGAL_WIDTH, TEXT),
        ((*two_sided(140, 160), away("X", 145, 190)), rules.BAND, TEXT),
        ((*two_sided(140, 160), away("X", 155, 170), away("Y", 130, 150)), rules.BAND, HOUSE),
        ((*two_sided(140, 160), *meeting(150, 5, 150, 5)), rules.OPENING_PRICE, TEXT),
        ((*two_sided(140, 160), *meeting(155, 9, 145, 5)), rules.OPENING_PRICE, HOUSE),  # three prices trade 5
        ((*two_sided(140, 160), *meeting(None, 50, 150, 5)), rules.OPENING_PRICE, TEXT),  # most, and at the edge
        ((*two_sided(140, 160), *meeting(150, 30, 150, 20), customer("E", BUY, 2)), rules.OPENING_PRICE, HOUSE),
        ((*two_sided(160, 185), maker("N", SELL, 5, 145)), rules.OPENING_PRICE, OPEN),
    ],
)
def test_the_opening(entries, rule, expected):
    assert standing(do(market(*entries, phase="pre-open"), c.Open()), rule) is expected


@pytest.mark.parametrize(("offer", "marked", "expected"), [(210, True, TEXT), (210, False, HOUSE), (200, False, TEXT)])
def test_the_theoretical_price(offer, marked, expected):
    floor = market(away("X", 180, 200), away("Y", 180, offer, size=90, most_liquid=marked))
    events = do(floor, c.Review(BUY, 300, Account.MARKET_MAKER, Account.MARKET_MAKER, 1))
    assert [standing(events, rule) for rule in (rules.NOTICE, rules.THEORETICAL, rules.REMEDY)] == [
        TEXT,
        *[expected] * 2,
    ]


ELSEWHERE = 'away = [{id = "Q", offer = 20.00, offer_size = 100}]'
LAST_SALE = 'stock = 20.00\nlast_tick = "plus"'


@pytest.mark.parametrize(
    ("book", "step", "terms", "rule", "expected"),
    [
        (["X buy 300 moc", "A sell 200 20", "B sell 200 20"], "close 20", "", stock_rules.CLOSING_OFFSET, HOUSE),
        (["X buy 400 moc", "A sell 200 20", "B sell 200 20"], "close 20", "", stock_rules.CLOSING_OFFSET, TEXT),
        (["X buy 100 moc", "A sell 500 20", "B buy 200 20 loc"], "close 20", "", stock_rules.CLOSING_OFFSET, HOUSE),
        (["X buy 100 moc", "A sell 100 moc"], "close 20.05", LAST_SALE, stock_rules.MUST_EXECUTE, TEXT),
        (["X buy 100 moc", "A sell 100 moc tick"], "close 20.05", LAST_SALE, stock_rules.MUST_EXECUTE, HOUSE),
        (["A sell 200 20"], "X buy 500 20 ioc", "", stock_rules.IOC, TEXT),
        (["A sell 200 20"], "X buy 500 20 ioc", ELSEWHERE, stock_rules.IOC, HOUSE),
        (["A sell 200 20.05"], "X buy 200 20.05 ioc minimum=200", ELSEWHERE, stock_rules.MINIMUM, TEXT),
        (["A sell 200 20.05"], "X buy 200 20.05 ioc minimum=200 route=false", ELSEWHERE, stock_rules.MINIMUM, HOUSE),
    ],
)
def test_a_stock(book, step, terms, rule, expected):
    floor = stock_market.situation(book=[], keys=terms).floor()
    for each in stock_market.situation([], *book, step, keys=terms).steps:
        events = floor.apply(each.command)
    assert standing(events, rule, stock_explanation.stages) is expected


@pytest.mark.parametrize(("size", "expected"), [(50, "text"), (52, "house")])
def test_check_says_so(size, expected):
    book = maker("M", SELL, 150, 210), specialist("S", SELL, 50, 210)
    situation = Situation(book=book, steps=(Recorded(c.Submit(customer("IN", BUY, size))),))
    assert checking.in_words("file", situation).count(f"Standing: {expected}.") == 2


def idea(module, name):
    return next(each for each in module.IDEAS if each.name == name)


@pytest.mark.parametrize(
    ("drawn", "rule"),
    [
        (idea(allocation_ideas, "spare-contracts"), rules.PRO_RATA),
        (idea(fate_ideas, "unfilled-return"), rules.RETURNED),
    ],
)
def test_no_drawn_puzzle_turns_on_a_tie_or_on_a_part_that_stayed(drawn, rule):
    for seed in range(60):
        rulings = [stage.ruling for stages in keys.play(drawn.draw(seed)).stages for stage in stages]
        assert {ruling.standing for ruling in rulings if ruling.rule is rule} == {TEXT}


def test_a_puzzle_on_crossed_makers_has_either_answer():
    puzzles = map(idea(market_ideas, "crossed-makers").draw, range(20))
    assert {keys.house_key(puzzle).right[0]["opens"] for puzzle in puzzles} == {keys.SHUT, keys.ON_A_TRADE}


def test_a_puzzle_whose_makers_are_legal_only_together_accepts_that_it_stays_shut():
    book = *two_sided(140, 190), *two_sided(110, 160, owner="N")
    puzzle = Puzzle(PuzzleKind.OPENING, Situation(book=book, phase="pre-open", steps=(Recorded(c.Open()),)))
    right = keys.accepted(puzzle, keys.play(puzzle)).right
    assert [answers["opens"] for answers in right] == [keys.ON_THE_QUOTE, keys.SHUT]
