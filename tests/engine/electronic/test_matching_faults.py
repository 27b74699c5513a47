"""The eight things that matching engines commonly get wrong."""

import pytest

from floorsim.engine import commands as c
from floorsim.market.orders import OrderType
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation
from support.electronic_market import (
    BUY,
    SELL,
    away,
    buy,
    customer,
    do,
    fills,
    firm,
    maker,
    market,
    resting,
    sell,
    story,
)


@pytest.mark.parametrize(("text", "cents"), [("2.30", 230), ('"2.30"', 230), ("1.15", 115), ("0.29", 29)])
def test_a_price_is_never_read_a_cent_short(text, cents):
    book = f'book = [{{id = "A", side = "buy", size = 7, price = {text}}}]'
    floor = situation_file.loads(f'format = 1\nticks = "all-penny"\n{book}').floor()
    assert story(sell(floor, 7, cents)) == [("trade", "A", "IN", 7, cents)]


def test_a_limit_of_zero_is_no_market_order():
    floor = market(customer("A", SELL, 10, 5), away("X", offer=10))
    assert story(buy(floor, 4, 0)) == [("rest", "IN", 4, 0)]
    assert story(sell(floor, 6, 0, "B")) == [("trade", "IN", "B", 4, 0), ("rest", "B", 2, 0)]


def test_a_replacement_at_zero_is_a_new_limit():
    floor = market(customer("A", BUY, 10, 5), customer("B", SELL, 10, 10))
    assert story(do(floor, c.Replace("A", 0))) == [("note", "cancel-and-replace"), ("rest", "A", 10, 0)]


def test_a_filled_order_cannot_be_cancelled():
    floor = market(customer("A", SELL, 8, 140), customer("B", SELL, 9, 140))
    buy(floor, 11, 140)
    assert story(do(floor, c.Cancel("A"))) == [("refuse", "Nothing is left of A to cancel.")]
    assert story(do(floor, c.Cancel("IN"))) == [("refuse", "Nothing is left of IN to cancel.")]
    assert story(do(floor, c.Cancel("B"))) == [("cancel", "B", 6, "cancel-and-replace")]
    assert story(do(floor, c.Cancel("B"))) == [("refuse", "Nothing is left of B to cancel.")]


def test_a_part_filled_customer_keeps_his_place():
    floor = market(customer("B", BUY, 12, 140), customer("A", BUY, 12, 140))
    assert fills(sell(floor, 7, 140)) == [("B", 7, 140)]
    assert fills(sell(floor, 7, 140)) == [("B", 5, 140), ("A", 2, 140)]


def test_a_part_filled_quote_keeps_its_place_for_a_spare_contract():
    floor = market(maker("N", BUY, 11, 140), maker("M", BUY, 10, 140))
    assert fills(sell(floor, 1, 140)) == [("N", 1, 140)]
    assert fills(sell(floor, 7, 140)) == [("N", 4, 140), ("M", 3, 140)]  # 3.5 each


@pytest.mark.parametrize(
    ("more", "could"),
    [
        ([firm("B", SELL, 6, 145)], "one short"),
        ([firm("B", SELL, 7, 150)], "beyond the limit"),
        ([away("X", offer=145)], "only by routing"),
        ([firm("B", SELL, 7, 145), away("X", offer=140, size=1)], "only through an away quote"),
        ([firm("B", SELL, 8, 145, type=OrderType.AON)], "only by splitting an AON"),
    ],
)
def test_a_fok_never_fills_in_part(more, could):
    floor = market(customer("A", SELL, 9, 140), *more)
    before = resting(floor)
    assert story(buy(floor, 16, 145, type=OrderType.FOK)) == [("note", "fok"), ("cancel", "IN", 16, "fok")], could
    assert resting(floor) == before


def test_pro_rata_leaves_no_lot_over():
    floor = market(*(maker(name, SELL, 9, 140) for name in "DCBA"))
    # A quarter of 11 is 2.75: 8 go at once, and the other 3 by time.
    assert story(buy(floor, 11, 140)) == [
        ("trade", "IN", "D", 3, 140),
        ("trade", "IN", "C", 3, 140),
        ("trade", "IN", "B", 3, 140),
        ("trade", "IN", "A", 2, 140),
    ]


def test_a_trade_is_at_the_resting_price():
    floor = market(customer("A", SELL, 3, 140), maker("M", SELL, 4, 150), firm("B", BUY, 5, 120))
    assert fills(buy(floor, 7, 190)) == [("A", 3, 140), ("M", 4, 150)]
    assert fills(do(floor, maker("IN", SELL, 5, 100))) == [("B", 5, 120)]


BOOK = (
    customer("R", SELL, 9, 140, display=3),
    maker("N", SELL, 10, 140),
    customer("Z", SELL, 6, 140),
    maker("P", SELL, 8, 140),
    customer("A", SELL, 2, 140),
)
STEPS = (c.Submit(customer("T", BUY, 4, 140)), c.Submit(maker("N", SELL, 8, 140)))
# T uses up R's display and takes 1 of Z, so R is now the last Customer. N's new quote is behind P's.
IN_ORDER = [("Z", 5, 140), ("A", 2, 140), ("R", 3, 140), ("P", 4, 140), ("N", 3, 140)]


def played(situation):
    floor = situation.floor()
    for step in STEPS:
        floor.apply(step)
    return floor


def test_a_copied_book_is_in_the_same_order():
    floor = played(Situation(book=BOOK))
    assert [fills(buy(each, 17, 140)) for each in (floor.fork().fork(), floor)] == [IN_ORDER, IN_ORDER]


def test_a_book_read_back_from_its_file_is_in_the_same_order():
    restored = situation_file.loads(situation_file.dumps(Situation(book=BOOK)))
    assert fills(buy(played(restored), 17, 140)) == IN_ORDER
