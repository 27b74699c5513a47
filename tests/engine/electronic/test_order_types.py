import pytest

from floorsim.engine import commands as c
from floorsim.market.orders import OrderType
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
    queue,
    resting,
    sell,
    story,
    two_sided,
)

IOC, FOK, AON, NOW, PNP = OrderType.IOC, OrderType.FOK, OrderType.AON, OrderType.NOW, OrderType.PNP
HERE, THERE, BEYOND = ("trade", "IN", "A", 6, 240), ("trade", "IN", "X", 7, 245), ("trade", "IN", "B", 8, 250)
REPLACED = ("note", "cancel-and-replace")


def ladder():
    return market(customer("A", SELL, 6, 240), away("X", offer=245, size=7), customer("B", SELL, 8, 250))


@pytest.mark.parametrize(
    ("kind", "limit", "expected"),
    [
        (None, 250, [HERE, THERE, BEYOND, ("rest", "IN", 4, 250)]),
        (None, 240, [HERE, ("rest", "IN", 19, 240)]),
        (None, None, [HERE, THERE, BEYOND, ("cancel", "IN", 4, "market-order")]),
        (IOC, 250, [HERE, ("cancel", "IN", 19, "ioc")]),
        (IOC, None, [HERE, ("cancel", "IN", 19, "ioc")]),
        (NOW, 245, [HERE, THERE, ("cancel", "IN", 12, "now")]),
        (NOW, 235, [("cancel", "IN", 25, "now")]),
        (PNP, 240, [HERE, ("rest", "IN", 19, 240)]),
        (PNP, 245, [HERE, ("cancel", "IN", 19, "pnp")]),
        (PNP, 250, [HERE, ("cancel", "IN", 19, "pnp")]),
        (FOK, None, [("note", "fok"), ("cancel", "IN", 25, "fok")]),
        (AON, 250, [("note", "aon"), ("rest", "IN", 25, 250)]),
        (OrderType.TRACKING, 240, [("rest", "IN", 25, 240)]),
        (OrderType.MOA, None, [("cancel", "IN", 25, "on-auction")]),
        (OrderType.LOA, 250, [("cancel", "IN", 25, "on-auction")]),
        (None, 242, [("breach", "off-tick")]),
    ],
)
def test_what_each_type_does_with_25_to_buy(kind, limit, expected):
    assert story(buy(ladder(), 25, limit, type=kind)) == expected


@pytest.mark.parametrize("kind", [FOK, AON])
def test_a_whole_fill_may_take_several_prices_and_hidden_size(kind):
    floor = market(customer("A", BUY, 6, 240), firm("R", BUY, 9, 235, display=2), away("X", bid=235))
    assert fills(sell(floor, 15, 235, type=kind)) == [("A", 6, 240), ("R", 2, 235), ("R", 7, 235)]


def test_a_resting_aon_waits_for_one_order_that_can_fill_it():
    floor = market(customer("A", BUY, 12, 240, type=AON))
    assert story(sell(floor, 7, 240, "S1")) == [("note", "aon"), ("rest", "S1", 7, 240)]
    assert story(sell(floor, 7, 240, "S2")) == [("note", "aon"), ("rest", "S2", 7, 240)]
    assert story(sell(floor, 13, 240)) == [("trade", "A", "IN", 12, 240), ("rest", "IN", 1, 240)]


def test_a_resting_aon_does_not_trade_through_an_away_quote():
    floor = market(customer("A", BUY, 12, 240, type=AON), away("X", offer=235))
    assert story(sell(floor, 12, 240)) == [("note", "aon"), ("rest", "IN", 12, 240)]


def test_an_order_routes_after_the_book_by_price_and_time_to_firm_quotes_and_uses_them_up():
    elsewhere = away("W", bid=235), away("Z", bid=240, size=3), away("Y", bid=240, size=9)
    floor = market(*elsewhere, away("V", bid=245, firm=False), firm("A", BUY, 4, 240))
    assert fills(sell(floor, 18, 235)) == [("A", 4, 240), ("Z", 3, 240), ("Y", 9, 240), ("W", 2, 235)]
    assert fills(sell(floor, 30, 235)) == [("W", 18, 235)]


def test_a_reserve_routes_one_displayed_size_at_a_time():
    floor = market(away("X", offer=245, size=14))
    pieces = [("trade", "IN", "X", size, 245) for size in (6, 6, 2)]
    assert story(buy(floor, 40, 245, display=6)) == [*pieces, ("rest", "IN", 26, 245)]
    assert queue(floor, BUY, 245) == [("IN", 6)]


def routed(**terms):
    floor = market(away("X", offer=245, size=10, slow=True))
    return floor, story(buy(floor, 16, 245, **terms))


def test_a_returned_route_rejoins_its_order_behind_those_that_came_meanwhile():
    floor, sent = routed()
    assert sent == [("route", "IN", "X", 10, 245), ("rest", "IN", 6, 245)]
    buy(floor, 5, 245, "LATER")
    assert story(do(floor, c.Return("IN", 3))) == [
        ("note", "routing"),
        ("trade", "IN", "X", 3, 245),
        ("note", "routing"),
        ("rest", "IN", 13, 245),
    ]
    assert queue(floor, BUY, 245) == [("LATER", 5), ("IN", 13)]


def test_a_route_that_fills_costs_the_rest_no_time():
    floor, _ = routed()
    buy(floor, 5, 245, "LATER")
    assert story(do(floor, c.Return("IN", 11))) == [("refuse", "Only 10 of IN went to X, so it cannot fill 11.")]
    assert story(do(floor, c.Return("IN", 10))) == [("note", "routing"), ("trade", "IN", "X", 10, 245)]
    assert story(do(floor, c.Return("IN"))) == [("refuse", "Nothing of IN is out at an away market.")]
    assert queue(floor, BUY, 245) == [("IN", 6), ("LATER", 5)]


def test_a_now_order_does_not_rest_on_its_return():
    floor, sent = routed(type=NOW)
    assert sent == [("route", "IN", "X", 10, 245), ("cancel", "IN", 6, "now")]
    assert story(do(floor, c.Return("IN"))) == [("note", "routing"), ("cancel", "IN", 10, "now")]


def test_a_cancel_catches_routed_contracts_when_they_return():
    floor, _ = routed()
    assert story(do(floor, c.Cancel("IN"))) == [("cancel", "IN", 6, "cancel-and-replace")]
    assert story(do(floor, c.Return("IN"))) == [("note", "routing"), ("cancel", "IN", 10, "cancel-and-replace")]


WOKEN = [("note", "stop"), ("trade", "STOP", "Mo", 4, 270)]


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        (c.Print(245), []),
        (c.Print(250), WOKEN),
        (c.Print(255), WOKEN),
        (firm("F", BUY, 1, 250), [("rest", "F", 1, 250), *WOKEN]),
        (firm("F", BUY, 1, 270), [("trade", "F", "Mo", 1, 270), *WOKEN]),
        (firm("F", SELL, 1, 250), [("rest", "F", 1, 250)]),
        (away("X", bid=255), []),
    ],
)
def test_a_buy_stop_wakes_on_a_trade_anywhere_or_a_bid_here(step, expected):
    floor = market(*two_sided(230, 270))
    assert story(buy(floor, 4, name="STOP", stop=250)) == [("rest", "STOP", 4, None)]
    assert story(do(floor, step)) == expected


def test_a_sell_stop_limit_wakes_on_an_offer_and_rests_at_its_limit():
    floor = market(*two_sided(230, 270), customer("STOP", SELL, 4, 240, stop=250))
    assert story(sell(floor, 1, 255)) == [("rest", "IN", 1, 255)]
    assert story(sell(floor, 1, 250, "F")) == [("rest", "F", 1, 250), ("note", "stop"), ("rest", "STOP", 4, 240)]


def test_one_stop_sets_off_the_next():
    stops = customer("S2", SELL, 3, stop=230), customer("S1", SELL, 2, stop=240)
    floor = market(*stops, firm("A", BUY, 2, 230), firm("B", BUY, 9, 220))
    assert story(do(floor, c.Print(240))) == [
        ("note", "stop"),
        ("trade", "A", "S1", 2, 230),
        ("note", "stop"),
        ("trade", "B", "S2", 3, 220),
    ]


def overnight():
    kept = customer("G", BUY, 9, 240, gtc=True), customer("STOP", SELL, 2, stop=100, gtc=True)
    return market(customer("D", BUY, 5, 240), *kept, maker("M", SELL, 10, 260))


def test_what_is_left_of_a_gtc_order_joins_the_next_opening_with_its_time():
    floor = overnight()
    sell(floor, 7, 240)
    buy(floor, 3, 235, "D2")
    ended = [("note", "day-and-gtc"), ("cancel", "D2", 3, "day-and-gtc"), ("cancel", "M", 10, "day-and-gtc")]
    assert story(do(floor, c.EndOfDay())) == ended
    for step in (customer("NEW", BUY, 5, 240), customer("S", SELL, 8, 240), away("X", 230, 250)):
        do(floor, step)
    opened = [("auction", True, 8, 240), ("trade", "G", "S", 7, 240), ("trade", "NEW", "S", 1, 240)]
    assert story(do(floor, c.Open())) == opened
    assert resting(floor) == {"NEW": 4, "STOP": 2}


def test_a_corporate_action_cancels_gtc_orders_alone():
    assert story(do(overnight(), c.CorporateAction())) == [
        ("note", "day-and-gtc"),
        ("cancel", "G", 9, "day-and-gtc"),
        ("cancel", "STOP", 2, "day-and-gtc"),
    ]


@pytest.mark.parametrize(
    ("changes", "last", "expected"),
    [
        ([(None, 4)], [], [("A", 4), ("B", 6)]),
        ([(240, 4)], [], [("A", 4), ("B", 6)]),
        ([(None, 10)], [("rest", "A", 10, 240)], [("B", 6), ("A", 10)]),
        ([(235, None), (240, None)], [("rest", "A", 9, 240)], [("B", 6), ("A", 9)]),
        ([(250, None)], [("trade", "A", "O", 2, 250), ("rest", "A", 7, 250)], [("B", 6)]),
    ],
)
def test_a_replaced_order_keeps_its_place_only_if_it_is_only_smaller(changes, last, expected):
    floor = market(customer("A", BUY, 9, 240), customer("B", BUY, 6, 240), firm("O", SELL, 2, 250))
    stories = [story(do(floor, c.Replace("A", *change))) for change in changes]
    assert (stories[-1], queue(floor, BUY, 240)) == ([REPLACED, *last], expected)


def test_a_reserve_is_made_smaller_from_its_hidden_size():
    floor = market(customer("R", BUY, 30, 240, display=5), customer("B", BUY, 6, 240))
    assert story(do(floor, c.Replace("R", size=7))) == [REPLACED]
    assert fills(sell(floor, 20, 240)) == [("R", 5, 240), ("B", 6, 240), ("R", 2, 240)]


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        (c.Replace("A", 242), ("breach", "off-tick")),
        (c.Replace("Q", 240), ("refuse", "Nothing is left of Q to replace.")),
        (customer("A", SELL, 1, 260), ("refuse", "A is already in the book.")),
    ],
)
def test_an_impossible_change_leaves_the_book_alone(step, expected):
    floor = ladder()
    assert (story(do(floor, step)), resting(floor)) == ([expected], {"A": 6, "B": 8})
