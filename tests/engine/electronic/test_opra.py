import pytest

from floorsim.engine import commands as c
from floorsim.engine.electronic import opra
from floorsim.market.orders import OrderType
from floorsim.sim.situations.situation import Listing
from support.electronic_market import (
    BUY,
    SELL,
    away,
    bbo,
    buy,
    customer,
    do,
    fills,
    firm,
    lines,
    maker,
    market,
    sell,
    series,
    two_sided,
)

IDLE = Listing(idle_days=15)
QUOTED = (("AMEX", 110, 10), ("AMEX", 130, 10))


def bids(*updates):
    """What OPRA bids after each of these updates of a market's price and size."""
    floor, shown = market(), []
    for name, price, size in updates:
        do(floor, away(name, price, size=size))
        shown.append(bbo(floor)[0])
    return shown


def sent(floor):
    message = opra.disseminated(series(floor))
    return message and [(top.price, top.size) for top in message.values()]


def test_guideline_example_1_a_cent_better_takes_the_bid_but_not_the_offer():
    floor = market(away("A", 200, 225, 50))
    do(floor, away("B", 201, 225, 50))
    assert bbo(floor) == (("B", 201, 50), ("A", 225, 50))


def example_2():
    floor = market(away("A", 200, 225, 50), away("B", 200, 225, 50))
    do(floor, away("A", 200, 225, 50, bid_size=45))
    return floor


def test_guideline_example_2_five_fewer_are_not_shown():
    assert bbo(example_2()) == (("A", 200, 50), ("A", 225, 50))


def test_guideline_example_3_ten_above_the_actual_size_displaces():
    floor = example_2()
    before = series(floor).copy()
    do(floor, away("B", 200, 225, 50, bid_size=55))
    assert bbo(floor) == (("B", 200, 55), ("A", 225, 50))
    assert lines(opra.explain(BUY, before, series(floor))) == [
        "B's bid is 55 − 45 = 10 above A's actual size, and displaces it. OPRA shows B, 2.00, size 55."
    ]


def test_small_changes_of_size_add_up_from_the_size_shown():
    shown = bids(*(("A", 110, size) for size in (32, 27, 23, 22, 31, 32)))
    assert [size for _, _, size in shown] == [32, 32, 32, 22, 22, 32]


def test_a_new_price_shows_the_actual_size():
    assert bids(("A", 110, 32), ("A", 105, 31)) == [("A", 110, 32), ("A", 105, 31)]


def test_nine_more_do_not_displace_until_the_incumbent_shrinks():
    assert bids(("A", 110, 32), ("B", 110, 41), ("A", 110, 31)) == [("A", 110, 32), ("A", 110, 32), ("B", 110, 41)]


def test_of_several_that_could_displace_the_largest_and_then_the_earliest_does():
    assert bids(("A", 110, 40), ("B", 110, 30), ("C", 110, 35), ("D", 110, 35), ("A", 110, 5))[-1] == ("C", 110, 35)


def test_a_market_keeps_its_time_through_a_change_of_size_but_not_of_price():
    start = ("A", 110, 20), ("B", 110, 20), ("C", 110, 21)
    assert bids(*start, ("B", 110, 18), ("A", 110, 0))[-1] == ("B", 110, 18)
    assert bids(*start, ("B", 105, 20), ("B", 110, 20), ("A", 110, 0))[-1] == ("C", 110, 21)


def test_a_quote_that_is_not_firm_is_left_out_and_a_crossed_market_is_shown():
    floor = market(away("A", 110, 130), away("B", 135, 150, firm=False))
    assert bbo(floor) == (("A", 110, 20), ("A", 130, 20))
    do(floor, away("B", 135, 150))
    assert bbo(floor) == (("B", 135, 20), ("A", 130, 20))


def test_at_the_start_the_book_is_first_and_then_the_away_markets_in_sequence():
    floor = market(away("A", 110, 130, 19), away("B", 110, 130, 25, bid_size=15), *two_sided(110, 130))
    assert bbo(floor) == (("AMEX", 110, 10), ("B", 130, 25))


def test_amex_sends_all_its_displayed_size_and_none_that_is_hidden():
    hidden = firm("R", BUY, 50, 110, display=4), firm("N", BUY, 30, 115, type=OrderType.AON)
    assert bbo(market(customer("A", BUY, 3, 110), maker("M", BUY, 6, 110), *hidden)) == (("AMEX", 110, 13), None)


def test_an_order_trades_with_the_actual_size_and_not_the_one_shown():
    floor = market(away("A", 110, size=32))
    do(floor, away("A", 110, size=26))
    assert (bbo(floor)[0], fills(sell(floor, 32, 110))) == (("A", 110, 32), [("A", 26, 110)])


def test_with_no_quotes_amex_sends_its_orders_and_with_none_of_those_zero_and_zero():
    floor = market(*two_sided(110, 130), customer("A", BUY, 3, 100), customer("B", SELL, 4, 145))
    messages = []
    for name in ("Mb", "Mo", "A", "B"):
        do(floor, c.Cancel(name))
        messages.append(sent(floor))
    assert messages == [[(100, 3), (130, 10)], [(100, 3), (145, 4)], [(0, 0), (145, 4)], [(0, 0), (0, 0)]]
    assert bbo(floor) == (None, None)


def test_amex_sends_nothing_in_a_halt():
    floor = market(*two_sided(110, 130), away("A", 105, 135))
    do(floor, c.Halt())
    assert (sent(floor), bbo(floor)) == (None, (("A", 105, 20), ("A", 135, 20)))


@pytest.mark.parametrize(
    ("listing", "shown"),
    [
        (Listing(idle_days=14), QUOTED),
        (IDLE, (None, None)),
        (Listing(idle_days=15, sole=True), QUOTED),
        (Listing(idle_days=15, listed_days=10), QUOTED),
        (Listing(idle_days=15, listed_days=11), (None, None)),
    ],
)
def test_only_an_active_series_is_sent(listing, shown):
    assert bbo(market(*two_sided(110, 130), listing=listing)) == shown


def test_a_resting_order_keeps_a_series_active():
    assert bbo(market(*two_sided(110, 130), customer("A", BUY, 1, 50), listing=IDLE)) == QUOTED


@pytest.mark.parametrize("step", [customer("A", BUY, 1, 50), c.Print(120), c.Ask()])
def test_an_order_a_trade_or_a_request_makes_a_series_active_but_a_quote_does_not(step):
    floor = market(listing=IDLE)
    for quote in (*two_sided(110, 130), away("X", 100, 140)):
        do(floor, quote)
    assert (sent(floor), bbo(floor)) == (None, (("X", 100, 20), ("X", 140, 20)))
    do(floor, step)
    assert bbo(floor) == QUOTED


def test_a_quote_that_is_not_sent_still_trades():
    assert fills(buy(market(*two_sided(110, 130), listing=IDLE), 6, 130)) == [("Mo", 6, 130)]
