import pytest

from floorsim.engine import commands as c
from floorsim.engine.arithmetic import opening_auction
from floorsim.engine.electronic import explanation
from floorsim.market.orders import OrderType
from support.electronic_market import (
    BUY,
    SELL,
    away,
    buy,
    customer,
    do,
    firm,
    maker,
    market,
    resting,
    sell,
    series,
    story,
    two_sided,
    words,
)

ON_THE_QUOTE, SHUT = ("auction", True, 0, None), ("auction", False, 0, None)
SWEEP = ("note", "opening-sweep")
QUOTE = two_sided(140, 160)


def closed(*entries, **rest):
    return market(*entries, phase="pre-open", **rest)


def opening(*entries, **rest):
    return story(do(closed(*entries, **rest), c.Open()))


def weighed(*entries, **rest):
    floor = closed(*entries, **rest)
    return opening_auction.calculate(series(floor), floor.terms, floor.ticks)


def test_nothing_trades_before_the_opening():
    floor = closed(*QUOTE)
    assert story(buy(floor, 5, 170, "A")) == [("rest", "A", 5, 170)]
    assert story(buy(floor, 5, None, "B")) == [("rest", "B", 5, None)]
    assert story(do(floor, maker("N", SELL, 5, 135))) == [("rest", "N", 5, 135)]


@pytest.mark.parametrize(
    ("order", "finding"),
    [
        (customer("A", BUY, 5, 170), "5 of A wait at 1.70 for the opening."),
        (customer("A", BUY, 1), "1 of A waits for the opening."),
        (maker("A", BUY, 5, 170), "5 of A wait at 1.70 for the opening."),
        (customer("A", BUY, 9, 170, display=2), "9 of A wait at 1.70 for the opening, showing 2."),
        (customer("A", BUY, 9, 170, type=OrderType.AON), "9 of A wait at 1.70 for the opening, undisplayed."),
    ],
)
def test_an_order_that_waits_is_explained_by_the_pre_open_rule(order, finding):
    halted = market(*QUOTE)
    do(halted, c.Halt())
    for floor in (closed(*QUOTE), halted):
        rulings = [stage.ruling for stage in explanation.stages(do(floor, order))]
        assert [(ruling.rule.name, ruling.finding) for ruling in rulings] == [("pre-open", finding)]


@pytest.mark.parametrize(
    ("bid", "width"),
    [(0, 25), (199, 25), (200, 40), (500, 40), (501, 50), (1000, 50), (1001, 80), (2000, 80), (2001, 100)],
)
def test_legal_width_goes_by_the_bid(bid, width):
    assert [opening(away("X", bid, bid + width + over)) for over in (0, 1)] == [[ON_THE_QUOTE], [SHUT]]


@pytest.mark.parametrize(
    ("class_", "months", "width"), [("equity", 9, 25), ("equity", 10, 75), ("index", 12, 25), ("index", 13, 75)]
)
def test_a_long_dated_series_may_be_three_times_as_wide(class_, months, width):
    tried = [opening(*two_sided(140, 140 + width + over), class_=class_, months=months) for over in (0, 5)]
    assert tried == [[ON_THE_QUOTE], [SHUT]]


@pytest.mark.parametrize(
    ("entries", "band"),
    [
        ([*two_sided(140, 190), *two_sided(110, 160, owner="N")], (140, 160)),  # legal only together
        ([*two_sided(100, 200), away("X", 140, 190), away("Y", 110, 160)], (140, 160)),
        ([*QUOTE, away("X", 145, 190)], (145, 160)),
        ([*QUOTE, away("X", 155, 170), away("Y", 130, 150)], (140, 160)),  # the away market is crossed
        ([away("X", 155, 170), away("Y", 130, 150)], None),
        ([away("X", 150, 170), away("Y", 130, 150)], (150, 150)),
        ([*two_sided(140, 190), away("X", 110, 160)], None),  # makers and away markets do not combine
        ([away("X", 140, 160, firm=False)], None),
        ([customer("A", BUY, 5, 140), customer("B", SELL, 5, 160)], None),
        ([maker("M", BUY, 5, 10)], None),
        ([maker("M", SELL, 1, 25)], (0, 25)),
        ([maker("M", BUY, 5, 160), maker("N", SELL, 5, 145)], None),  # crossed, and neither has a legal quote
        ([*two_sided(100, 200), *two_sided(400, 500, owner="N")], None),
        ([*two_sided(160, 185), maker("N", SELL, 5, 145)], (145, 160)),
        ([*two_sided(120, 145), maker("N", BUY, 5, 160)], (145, 160)),
        ([*two_sided(160, 190), maker("N", SELL, 5, 145)], None),
        ([*two_sided(160, 145)], None),  # one maker crossed with himself
        ([*two_sided(100, 200), *two_sided(400, 500, owner="N"), away("X", 290, 310)], (290, 310)),
    ],
)
def test_whether_it_opens_and_in_what_band(entries, band):
    assert weighed(*entries).band == band


def test_the_band_can_be_widened():
    assert weighed(*QUOTE, widen=10).band == (130, 170)


@pytest.mark.parametrize(
    ("step", "first"),
    [
        (maker("N", SELL, 5, 165), [("rest", "N", 5, 165)]),
        (away("X", 140, 165), []),
        (c.Override(50), [("note", "legal-width")]),
    ],
)
def test_a_series_that_could_not_open_does_as_soon_as_it_may(step, first):
    floor = closed(*two_sided(140, 190))
    assert story(do(floor, c.Open())) == [SHUT]
    assert story(do(floor, c.Override(45))) == [("note", "legal-width")]
    assert story(do(floor, step)) == [*first, ON_THE_QUOTE]
    assert story(do(floor, c.Open())) == [("refuse", "Trading is already open.")]


@pytest.mark.parametrize(
    ("minutes", "exchanges", "terms", "then"),
    [(5, 2, {}, [ON_THE_QUOTE]), (4.9, 6, {}, []), (30, 1, {}, []), (9, 2, {"late_minutes": 10}, [])],
)
def test_a_late_open_needs_the_time_and_two_other_exchanges(minutes, exchanges, terms, then):
    assert story(do(closed(*QUOTE, **terms), c.LateOpen(minutes, exchanges))) == [("note", "late-open"), *then]


def test_the_market_imbalance_is_of_market_orders_alone_and_the_total_needs_quotes():
    at_market = customer("A", BUY, 21), customer("B", BUY, 9, type=OrderType.MOA), customer("C", SELL, 12)
    orders = *at_market, customer("D", SELL, 5, 150), customer("STOP", BUY, 99, stop=200)
    # At 1.60, 30 would buy and 12 + 5 + 10 sell.
    found = [weighed(*orders, *quotes) for quotes in ([], [away("X", 140, 160)], QUOTE)]
    assert [(each.market_imbalance, each.indicated) for each in found] == [
        (18, None),
        (18, None),
        (18, opening_auction.Point(160, 30, 27)),
    ]


@pytest.mark.parametrize(
    ("buys", "sells", "prices", "volume"),
    [
        ({155: 8, 150: 7}, {145: 6, 150: 6, 155: 9}, [150], 12),  # 6 at 1.45, 12 at 1.50, 8 at 1.55
        ({155: 9}, {145: 6}, [155], 6),
        ({155: 6}, {145: 9}, [145], 6),
        ({170: 6}, {130: 6}, [150], 6),
        ({170: 6}, {155: 6}, [155], 6),
        ({160: 6, 155: 3}, {140: 6}, [155], 6),  # any lower would leave a better bid unfilled
        ({160: 6}, {140: 6, 145: 3}, [145], 6),
        ({170: 9}, {130: 2, 165: 7}, [160], 2),  # 9 would trade at 1.65, outside the band
        ({170: 6}, {165: 6}, [], 0),
    ],
)
def test_the_price_trades_most_within_a_band_of_140_to_160(buys, sells, prices, volume):
    sides = (BUY, buys), (SELL, sells)
    orders = [customer(f"{side}{price}", side, size, price) for side, sizes in sides for price, size in sizes.items()]
    found = weighed(*orders, away("X", 140, 160))
    assert ([point.price for point in found.best], found.volume) == (prices, volume)


def test_two_prices_may_be_equally_near_the_midpoint():
    found = weighed(customer("A", BUY, 6), customer("B", SELL, 6), away("X", 140, 165))
    assert [point.price for point in found.best] == [150, 155]


def test_market_orders_fill_first_then_better_limits_then_customers_and_then_pro_rata():
    at_the_price = firm("F", BUY, 30, 150), maker("N", BUY, 10, 150), customer("C", BUY, 4, 150)
    buyers = *at_the_price, firm("B", BUY, 3, 155), firm("A", BUY, 2)
    sizes = {"A": 2, "B": 3, "C": 4, "F": 9, "N": 3}
    assert opening(*buyers, *QUOTE, customer("S", SELL, 21, 150)) == [
        ("auction", True, 21, 150),
        *(("trade", name, "S", size, 150) for name, size in sizes.items()),
    ]


def test_crossed_quotes_trade_at_the_end_of_the_inverted_market_that_the_imbalance_favours():
    for bid, offer, price in ((9, 6, 160), (6, 9, 145)):
        assert opening(*two_sided(160, 185, bid), maker("N", SELL, offer, 145)) == [
            ("auction", True, 6, price),
            ("trade", "Mb", "N", 6, price),
        ]


def test_crossed_makers_stay_shut_until_one_of_them_is_of_legal_width():
    floor = closed(*two_sided(100, 200), *two_sided(400, 500, owner="N"), customer("A", BUY, 20))
    assert words(do(floor, c.Open())) == [
        "The series does not open.",
        "The makers' market is crossed at 4.00–2.00, so one maker's own quote must be of legal width.",
        "M's quote is 2.00 − 1.00 = 1.00 wide, and its bid allows 0.25: too wide.",
        "N's quote is 5.00 − 4.00 = 1.00 wide, and its bid allows 0.40: too wide.",
        "The away market has no offer.",
    ]
    narrowed = words(do(floor, maker("No", SELL, 10, 440, owner="N")))
    assert "The series opens." in narrowed
    assert "N's quote is 4.40 − 4.00 = 0.40 wide, and its bid allows 0.40: legal." in narrowed


def test_a_reserve_joins_whole_and_other_contingencies_wait_until_afterwards():
    waiting = customer("I", BUY, 7, 150, type=OrderType.IOC), customer("A", BUY, 8, 150, type=OrderType.AON)
    floor = closed(*QUOTE, *waiting, customer("R", SELL, 25, 150, display=2), customer("B", BUY, 20, 150))
    assert story(do(floor, c.Open())) == [
        ("auction", True, 20, 150),
        ("trade", "B", "R", 20, 150),
        ("trade", "I", "R", 2, 150),
        ("trade", "I", "R", 3, 150),
        ("cancel", "I", 2, "ioc"),
    ]
    assert resting(floor) == {"A": 8, "Mb": 10, "Mo": 10}


def test_what_the_auction_leaves_of_on_auction_orders_is_cancelled():
    orders = customer("A", BUY, 14, type=OrderType.MOA), customer("B", BUY, 5, 150, type=OrderType.LOA)
    assert opening(*QUOTE, *orders) == [
        ("auction", True, 10, 160),
        ("trade", "A", "Mo", 10, 160),
        ("cancel", "A", 4, "on-auction"),
        ("cancel", "B", 5, "on-auction"),
    ]


def test_the_opening_trade_wakes_a_stop():
    assert opening(*QUOTE, customer("STOP", BUY, 3, stop=160), customer("A", BUY, 4)) == [
        ("auction", True, 4, 160),
        ("trade", "A", "Mo", 4, 160),
        ("note", "stop"),
        ("trade", "STOP", "Mo", 3, 160),
    ]


def swept(limit):
    """30 to buy. The auction is at 1.60, so the collar is 1.85."""
    beyond = away("X", offer=170, size=4), firm("F", SELL, 5, 185), firm("G", SELL, 6, 250)
    floor = closed(*QUOTE, *beyond, customer("A", BUY, 30, limit))
    return floor, story(do(floor, c.Open()))


@pytest.mark.parametrize(("limit", "waits_at"), [(None, 185), (260, 160)])
def test_the_imbalance_sweeps_here_and_away_as_far_as_the_collar(limit, waits_at):
    floor, opened = swept(limit)
    assert opened == [
        ("auction", True, 10, 160),
        ("trade", "A", "Mo", 10, 160),
        SWEEP,
        ("trade", "A", "X", 4, 170),
        ("trade", "A", "F", 5, 185),
        ("rest", "A", 11, waits_at),
    ]
    assert resting(floor) == {"A": 11, "Mb": 10, "G": 6}


def test_a_held_limit_order_trades_with_a_fresh_quote_inside_the_collar():
    floor, _ = swept(260)
    assert story(do(floor, maker("N", SELL, 3, 190))) == [("rest", "N", 3, 190)]
    assert story(do(floor, maker("P", SELL, 11, 185))) == [("rest", "P", 11, 185), SWEEP, ("trade", "A", "P", 11, 185)]


def test_a_held_market_order_goes_on_when_the_nbbo_is_of_legal_width():
    floor, _ = swept(None)
    assert story(do(floor, away("X", offer=215))) == []
    assert story(do(floor, away("X", offer=210))) == [SWEEP, ("trade", "A", "X", 11, 210)]


def test_a_held_market_order_follows_a_more_aggressive_bid():
    floor, _ = swept(None)
    assert story(buy(floor, 1, 195)) == [("rest", "IN", 1, 195), SWEEP, ("rest", "A", 11, 195)]


def test_a_sell_imbalance_sweeps_down():
    assert opening(*QUOTE, firm("F", BUY, 5, 115), firm("G", BUY, 5, 60), customer("A", SELL, 18)) == [
        ("auction", True, 10, 140),
        ("trade", "Mb", "A", 10, 140),
        SWEEP,
        ("trade", "F", "A", 5, 115),
        ("rest", "A", 3, 115),
    ]


def test_with_no_auction_a_marketable_order_still_routes():
    opened = opening(*QUOTE, away("X", 135, 155), customer("A", BUY, 7, 155))
    assert opened == [ON_THE_QUOTE, SWEEP, ("trade", "A", "X", 7, 155)]


def test_a_halt_ends_with_an_auction():
    floor = market(*QUOTE)
    assert words(do(floor, c.Halt())) == ["Nothing trades during the halt, and an auction reopens the series."]
    assert story(buy(floor, 6, 170, "A")) == [("rest", "A", 6, 170)]
    assert story(sell(floor, 6, None, "B")) == [("rest", "B", 6, None)]
    assert story(do(floor, c.Open())) == [("auction", True, 6, 150), ("trade", "A", "B", 6, 150)]


def test_a_halt_gives_a_held_order_its_own_terms_back():
    floor, _ = swept(260)
    assert story(do(floor, c.Halt())) == [("note", "pre-open"), ("rest", "A", 11, 260)]
