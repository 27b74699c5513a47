"""Who gets what. Unless a test says otherwise, everyone offers at 1.60 and a Customer buys there."""

import pytest

from floorsim.engine.rules import Reading
from floorsim.market.orders import OrderType
from support.electronic_market import (
    SELL,
    away,
    buy,
    customer,
    e_specialist,
    fills,
    firm,
    maker,
    market,
    queue,
    specialist,
    story,
    words,
)

KINDS = {"C": customer, "F": firm, "M": maker, "S": specialist, "E": e_specialist}


def offers(price=160, **sizes):
    """An id's first letter gives its account."""
    return [KINDS[name[0]](name, SELL, size, price) for name, size in sizes.items()]


def shares(floor, bought, **terms):
    found = fills(buy(floor, bought, 160, **terms))
    assert {price for _, _, price in found} == {160}
    return [(party, size) for party, size, _ in found]


def test_price_comes_first_and_then_customers_by_time():
    floor = market(*offers(S=40, C2=4, C1=30), *offers(155, F=3))
    assert fills(buy(floor, 12, 160)) == [("F", 3, 155), ("C2", 4, 160), ("C1", 5, 160)]


@pytest.mark.parametrize(
    ("sizes", "bought", "expected"),
    [
        ({"M1": 15, "F": 45, "M2": 30}, 36, [("M1", 6), ("F", 18), ("M2", 12)]),
        ({"M1": 50, "F": 30, "M2": 20}, 19, [("M1", 9), ("F", 6), ("M2", 4)]),  # 9.5, 5.7, 3.8
        ({"M1": 10, "F": 30}, 6, [("M1", 2), ("F", 4)]),  # 1.5, 4.5: time decides, not size
        ({"M1": 1, "F": 99}, 10, [("F", 10)]),  # 0.1, 9.9
        ({"M1": 4, "F": 5}, 20, [("M1", 4), ("F", 5)]),
    ],
)
def test_non_customers_share_pro_rata(sizes, bought, expected):
    assert shares(market(*offers(**sizes)), bought) == expected


@pytest.mark.parametrize(
    ("sizes", "bought", "expected"),
    [
        # 40% of 50 beats 15; then 21.4 and 8.6.
        ({"C": 10, "S": 30, "M1": 50, "M2": 20}, 60, [("C", 10), ("S", 20), ("M1", 21), ("M2", 9)]),
        ({"M": 30, "S": 70}, 30, [("M", 9), ("S", 21)]),  # 21 beats 40%, which is 12
        ({"M": 93, "S": 7}, 40, [("S", 7), ("M", 33)]),  # 16 is more than he quotes
        ({"M": 80, "S": 20}, 19, [("S", 7), ("M", 12)]),  # 7.6, rounded down
        ({"M1": 5, "M2": 18, "S": 17}, 9, [("M1", 1), ("M2", 4), ("S", 4)]),  # 3.8 wins the spare, and beats 3
    ],
)
def test_the_specialist_has_the_greater_of_forty_percent_and_pro_rata(sizes, bought, expected):
    assert shares(market(*offers(**sizes)), bought) == expected


def test_the_rival_reading_rounds_the_guarantee_to_the_nearest():
    assert shares(market(*offers(M=80, S=20), reading=Reading(forty_to_nearest=True)), 19) == [("S", 8), ("M", 11)]


def test_an_order_of_the_specialist_has_no_guarantee():
    assert shares(market(specialist("S", SELL, 20, 160, quote=False), *offers(M=80)), 30) == [("S", 6), ("M", 24)]


@pytest.mark.parametrize("better", [customer("X", SELL, 5, 155), away("X", offer=155, size=5)])
def test_there_is_no_guarantee_behind_the_nbbo(better):
    floor = market(*offers(S=20, M=80), better)
    assert fills(buy(floor, 35, 160)) == [("X", 5, 155), ("S", 6, 160), ("M", 24, 160)]


def test_a_hidden_better_price_is_no_nbbo():
    floor = market(*offers(S=20, M=80), firm("X", SELL, 5, 155, type=OrderType.AON))
    assert fills(buy(floor, 35, 160)) == [("X", 5, 155), ("S", 12, 160), ("M", 18, 160)]


@pytest.mark.parametrize(
    ("directed", "bought", "expected"),
    [
        ("M1", 44, [("C", 4), ("M1", 16), ("S", 6), ("M2", 18)]),
        ("M2", 44, [("C", 4), ("S", 8), ("M1", 8), ("M2", 24)]),  # pro rata is better, and S still has no 40%
        ("M3", 44, [("C", 4), ("S", 16), ("M1", 6), ("M2", 18)]),  # M3 is not at the NBBO
    ],
)
def test_a_directed_maker_at_the_nbbo_takes_the_guarantee_from_the_specialist(directed, bought, expected):
    floor = market(*offers(S=20, M1=20, M2=60, C=4), *offers(165, M3=50))
    assert shares(floor, bought, directed=directed) == expected


@pytest.mark.parametrize(
    ("sizes", "weight", "expected"),
    [
        ({"S": 20, "E": 40}, 2, [("S", 12), ("E", 12)]),  # 40 to 40
        ({"S": 20, "E": 40}, 1, [("S", 8), ("E", 16)]),
        ({"S": 50, "E": 20}, 2, [("S", 16), ("E", 8)]),  # 20 is over two thirds
        ({"S": 50, "E1": 15, "E2": 5}, 2, [("S", 12), ("E1", 9), ("E2", 3)]),  # 20 is over half
        ({"S": 50, "E": 3}, 2, [("S", 21), ("E", 3)]),  # he takes what E cannot
        ({"S": 10, "E": 20}, 4, [("S", 10), ("E", 14)]),  # 16 is more than he quotes
        ({"E1": 30, "E2": 10}, 2, [("E1", 18), ("E2", 6)]),
    ],
)
def test_the_pool_shares_one_guarantee_of_24_in_60(sizes, weight, expected):
    assert shares(market(*offers(M=400, **sizes), weight=weight), 60) == [*expected, ("M", 36)]


@pytest.mark.parametrize(
    ("sizes", "bought", "terms", "expected"),
    [
        ({"M": 90, "S": 10}, 5, {}, [("S", 5)]),
        ({"M": 90, "S": 10}, 6, {}, [("S", 2), ("M", 4)]),
        ({"M": 90, "S": 3, "C": 2}, 5, {}, [("C", 2), ("S", 3)]),
        ({"M": 90, "S": 10, "C": 4}, 9, {}, [("C", 4), ("S", 2), ("M", 3)]),  # 5 are left, but of 9
        ({"M": 90, "S": 4}, 5, {}, [("S", 2), ("M", 3)]),  # too small for all of it
        ({"M": 10, "S": 90}, 5, {"directed": "M"}, [("M", 2), ("S", 3)]),
    ],
)
def test_five_or_fewer_go_to_the_specialist(sizes, bought, terms, expected):
    assert shares(market(*offers(**sizes)), bought, **terms) == expected


def test_small_orders_rotate_and_a_member_too_small_keeps_his_turn():
    floor = market(*offers(E1=3, E2=30, S=30))
    turns = [shares(floor, size) for size in (2, 4, 3, 1, 5)]
    assert turns == [[("S", 2)], [("E2", 4)], [("E1", 3)], [("S", 1)], [("E2", 5)]]


def test_the_rotation_starts_with_the_unlisted():
    floor = market(*offers(S=30, E1=30, E2=30), rotation=("E1", "S"))
    assert [shares(floor, 1) for _ in range(3)] == [[("E2", 1)], [("E1", 1)], [("S", 1)]]


def test_hidden_size_trades_by_time_after_the_displayed_and_before_the_next_price():
    hidden = firm("A", SELL, 7, 160, type=OrderType.AON), customer("R", SELL, 12, 160, display=4)
    floor = market(*hidden, *offers(M=6), *offers(165, C=9))
    expected = [("R", 4, 160), ("M", 6, 160), ("A", 7, 160), ("R", 8, 160), ("C", 2, 165)]
    assert fills(buy(floor, 27, 165)) == expected


def test_a_reserve_shares_pro_rata_on_its_displayed_size_alone():
    assert shares(market(firm("R", SELL, 200, 160, display=10), *offers(M=30)), 20) == [("R", 5), ("M", 15)]


def test_a_reserve_refreshes_behind_the_others_only_when_its_display_is_used_up():
    floor = market(customer("R", SELL, 12, 160, display=5), *offers(C=9))
    assert (shares(floor, 3), queue(floor, SELL, 160)) == ([("R", 3)], [("R", 2), ("C", 9)])
    assert (shares(floor, 4), queue(floor, SELL, 160)) == ([("R", 2), ("C", 2)], [("C", 7), ("R", 5)])


@pytest.mark.parametrize(
    ("size", "then"),
    [(8, [("trade", "IN", "T", 8, 160)]), (7, [("note", "tracking-order"), ("trade", "IN", "X", 8, 160)])],
)
def test_a_tracking_order_that_can_fill_the_balance_goes_between_the_book_and_routing(size, then):
    floor = market(firm("T", SELL, size, 160, type=OrderType.TRACKING), *offers(M=6), away("X", offer=160))
    assert story(buy(floor, 14, 160)) == [("trade", "IN", "M", 6, 160), *then]


def test_a_tracking_order_sleeps_where_nothing_would_route():
    floor = market(firm("T", SELL, 20, 160, type=OrderType.TRACKING), away("X", offer=165))
    assert story(buy(floor, 14, 160)) == [("rest", "IN", 14, 160)]


def test_an_allocation_is_explained_with_its_arithmetic():
    assert words(buy(market(*offers(C=10, S=30, M1=50, M2=20)), 60, 160)) == [
        "At 1.60, Customers by time: C 10.",
        "60 − 10 = 50 of IN left.",
        "At 1.60, the guarantee is worth more, and gives S 20.",
        "40% of 50 = 20.",
        "A plain pro rata, by 30 of 100, would give 15.",
        "50 − 20 = 30 left for the others.",
        "At 1.60, non-Customers by size: M1 21, M2 9.",
        "M1: 30 × 50/70 ≈ 21.42, down to 21.",
        "M2: 30 × 20/70 ≈ 8.57, down to 8, plus a spare contract.",
    ]
