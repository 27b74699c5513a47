"""A floor broker's posted bid or offer in the electronic market. Each test runs for a bid and for an offer."""

import pytest

from floorsim.engine import commands as c
from floorsim.engine.electronic import explanation
from floorsim.engine.rules import Standing
from floorsim.market.orders import OrderType, Side
from floorsim.market.tickets import Ticket
from floorsim.sim.situations.situation import Listing, Member
from support.electronic_market import (
    away,
    bbo,
    customer,
    do,
    fills,
    firm,
    maker,
    market,
    resting,
    series,
    specialist,
    story,
    words,
)


class Post:
    """T1 has 30 put up at tick 0. A higher tick is a better bid, or a better offer."""

    def __init__(self, side):
        self.side, self.other = side, side.other

    def at(self, tick):
        return 210 - self.side.rank(5 * tick)

    def away(self, tick, size=20):
        return away("X", size=size, **{self.side.noun: self.at(tick)})

    def start(self, *entries, posted=True, **rest):
        self.ticket = Ticket("T1", self.side, 30, self.at(0), holder="ACME", posted=posted)
        self.floor = market(*entries, tickets=(self.ticket,), crowd=(Member("M1"),), **rest)

    def send(self, size, tick=-2, **terms):
        return do(self.floor, customer("IN", self.other, size, self.at(tick), **terms))

    def met(self, *args, **terms):
        return [(party, size) for party, size, _ in fills(self.send(*args, **terms))]

    @property
    def filled(self):
        return self.floor.filled(self.ticket)


@pytest.fixture(params=list(Side))
def post(request):
    return Post(request.param)


def test_it_trades_after_book_customers_and_before_dealers_and_hidden_size(post):
    side, price = post.side, post.at(0)
    post.start(firm("F", side, 10, price), customer("R", side, 25, price, display=5))
    assert post.met(55, 0) == [("R", 5), ("T1", 30), ("F", 10), ("R", 10)]
    assert (post.filled, series(post.floor).posted) == (30, ())


def test_what_is_left_stays_on_the_screen(post):
    post.start()
    post.send(12)
    assert ("AMEX", post.at(0), 18) in bbo(post.floor)
    assert post.met(40, type=OrderType.IOC) == [("T1", 18)]
    assert bbo(post.floor) == (None, None)


def test_it_is_the_nbbo_so_a_specialist_behind_it_has_no_guarantee(post):
    post.start(specialist("S", post.side, 20, post.at(-1)), maker("M", post.side, 80, post.at(-1)))
    assert post.met(80) == [("T1", 30), ("S", 10), ("M", 40)]


@pytest.mark.parametrize(("tick", "met"), [(0, [("T1", 30), ("X", 10)]), (1, [("X", 20), ("T1", 20)])])
def test_it_goes_before_an_away_market_at_its_price_and_after_a_better_one(post, tick, met):
    post.start(post.away(tick))
    assert post.met(40) == met


@pytest.mark.parametrize("kind", [OrderType.IOC, OrderType.FOK, OrderType.AON, OrderType.PNP])
@pytest.mark.parametrize(("tick", "met"), [(0, [("T1", 25)]), (1, [])])
def test_an_order_that_does_not_route_takes_it_unless_there_is_better_away(post, kind, tick, met):
    post.start(post.away(tick))
    assert post.met(25, type=kind) == met


@pytest.mark.parametrize("kind", [OrderType.FOK, OrderType.AON])
@pytest.mark.parametrize(("size", "met"), [(40, [("T1", 30), ("F", 10)]), (41, [])])
def test_it_counts_toward_an_order_that_must_fill_whole(post, kind, size, met):
    post.start(firm("F", post.side, 10, post.at(-1)))
    assert post.met(size, type=kind) == met


def test_a_fill_or_kill_meets_a_better_all_or_none_order_first(post):
    post.start(customer("A", post.side, 50, post.at(1), type=OrderType.AON))
    assert post.met(60, type=OrderType.FOK) == [("A", 50), ("T1", 10)]


def test_a_resting_all_or_none_order_does_not_trade_through_it(post):
    post.start(customer("A", post.other, 20, post.at(-1), type=OrderType.AON))
    events = do(post.floor, customer("IN", post.side, 20, post.at(-1), type=OrderType.IOC))
    assert story(events) == [("note", "aon"), ("cancel", "IN", 20, "ioc")]


def test_a_quote_that_an_away_price_held_back_trades_with_it_once_that_price_goes(post):
    post.start(post.away(1))
    assert fills(do(post.floor, maker("IN", post.other, 10, post.at(0)))) == []
    assert fills(do(post.floor, post.away(-1))) == [("T1", 10, post.at(0))]
    assert (post.filled, resting(post.floor)) == (10, {})


def test_putting_it_up_wakes_a_stop(post):
    post.start(firm("F", post.other, 9, post.at(2)), customer("IN", post.side, 5, stop=post.at(0)), posted=False)
    assert fills(do(post.floor, c.Show("T1", post.at(0)))) == []
    assert fills(do(post.floor, c.Show("T1", post.at(0), screen=True))) == [("F", 5, post.at(2))]


@pytest.mark.parametrize("in_the_crowd", [20, 30])
def test_a_stop_that_the_brokers_own_trade_wakes_gets_only_what_he_has_left(post, in_the_crowd):
    post.start(customer("IN", post.other, 25, stop=post.at(0)))
    quote = c.Respond("M1", 50, **{post.other.noun: post.at(0)})
    for step in (c.Ask(), quote, c.Wait(), c.Trade("T1", "M1", post.at(0), in_the_crowd)):
        events = do(post.floor, step)
    assert ("cancel", "IN", in_the_crowd - 5, "market-order") in story(events)
    assert post.filled == 30


def test_it_makes_an_inactive_series_active(post):
    post.start(listing=Listing(30, 200), posted=False)
    do(post.floor, c.Show("T1", post.at(0), screen=True))
    assert ("AMEX", post.at(0), 30) in bbo(post.floor)


def test_nothing_trades_with_it_in_a_halt_or_once_it_is_taken_down(post):
    for step in (c.Halt(), c.TakeDown("T1")):
        post.start()
        do(post.floor, step)
        assert post.met(10) == []


def test_its_trade_and_the_shares_that_follow_are_house_rulings(post):
    post.start(firm("F", post.side, 40, post.at(0)))
    events = post.send(50, 0)
    assert words(events)[:2] == [
        "At 2.10, what floor brokers have put up, in the order spoken: T1 30.",
        "50 − 30 = 20 of IN left.",
    ]
    assert [stage.ruling.standing for stage in explanation.stages(events)] == [Standing.HOUSE] * 2


def twins(post, second_tick, *entries):
    first = Ticket("T1", post.side, 10, post.at(0), posted=True)
    second = Ticket("T2", post.side, 10, post.at(second_tick), cancels="T1", posted=True)
    post.floor = market(*entries, tickets=(first, second), crowd=(Member("M1"),))


@pytest.mark.parametrize("second_tick", [0, -1])
@pytest.mark.parametrize("in_book", [[], [("F", 5)]])
def test_one_order_cannot_take_both_halves_of_one_cancels_the_other(post, second_tick, in_book):
    twins(post, second_tick, *(firm(name, post.side, size, post.at(0)) for name, size in in_book))
    assert post.met(30) == [("T1", 10), *in_book]
    assert series(post.floor).posted == ()


@pytest.mark.parametrize(("size", "expected"), [(10, [("T1", 10)]), (11, [])])
def test_a_fill_or_kill_order_counts_only_one_half_of_one_cancels_the_other(post, size, expected):
    twins(post, -1)
    assert post.met(size, type=OrderType.FOK) == expected
