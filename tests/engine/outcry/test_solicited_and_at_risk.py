import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.rules import Standing
from floorsim.market.orders import Account, Order
from floorsim.market.tickets import Ticket
from floorsim.sim.wording import floor_words
from support.floors import BUY, FULL_MARKET, MARKET, SELL, bids, broken, customer, firm, floor_after, offers, ruling

SOLICITED, AT_RISK = c.CrossKind.SOLICITED, c.CrossKind.AT_RISK
AS_CUSTOMER = c.Disclose("T1", c.Disclosure.CUSTOMER)


def found(size=100):
    return Ticket("T2", SELL, size, 200, Account.BROKER_DEALER, "ZENO", solicited=True)


def solicited(*answers, order=None, contra=None, price=210, **rest):
    steps = (*FULL_MARKET, c.Disclose("T1", c.Disclosure.SOLICITED), c.Show("T1", price), *answers, c.Wait())
    return floor_after([order or customer(limit=220), contra or found()], *steps, **rest)


def at_risk(*answers, first=210, second=205, **rest):
    steps = (*MARKET, AS_CUSTOMER, c.Show("T1", first), c.Wait(), c.Show("T2", second), *answers, c.Wait())
    return floor_after([customer(limit=220), firm(limit=200)], *steps, **rest)


def heard(ticket, price, *answers):
    return c.Show(ticket, price), *answers, c.Wait()


def cross(kind, size, price=210):
    return c.Cross(kind, "T1", "T2", price, size)


@pytest.mark.parametrize(
    ("floor", "price", "share"),
    [
        (solicited(offers("M1", 100)), 210, 40),
        (solicited(offers("M1", 30)), 210, 70),
        (solicited(offers("M1", 90), contra=found(50)), 210, 40),
        (solicited(offers("M1", 90), contra=found(49)), 210, 10),
        (solicited(offers("M1", 35), order=customer(40, 220)), 210, 16),  # the solicited order's size is what counts
        (solicited(offers("M1", 90), order=structs.replace(firm(limit=220, side=BUY), id="T1")), 210, 10),
        (solicited(order=customer(110, 220), price=220), 220, 10),  # on the crowd's offer, so not strictly inside
        (solicited(offers("B", 20), offers("M1", 100)), 210, 32),
        (solicited(offers("B", 20, account=Account.FIRM), offers("M1", 100)), 210, 40),
        (at_risk(), 205, 100),
        (at_risk(offers("M1", 70, 205)), 205, 30),
        (at_risk(bids("M1", 25, 205)), 205, 75),
        (at_risk(offers("M1", 100, 210)), 205, 100),
        (at_risk(second=215), 215, 100),
    ],
)
def test_the_contra_sides_share(floor, price, share):
    kind = SOLICITED if floor.broker.tickets["T2"].solicited else AT_RISK
    lawful, greedy = (floor.fork().apply(cross(kind, size, price)) for size in (share, share + 1))
    assert lawful == [e.Crossed("XYZ", "T1", "T2", price, share, kind), e.Upheld(ruling(lawful))]
    assert set(broken(greedy)) == {"crowd-priority" if share < 100 else "over-size"}


def test_a_solicited_forty_at_the_far_side_of_the_quoted_market_is_an_open_matter():
    floor = solicited(offers("M1", 90, 200), price=200)
    verdicts = [floor.fork().apply(cross(SOLICITED, size, 200)) for size in (10, 11, 40, 41)]
    assert [broken(events) for events in verdicts] == [[], [], [], ["crowd-priority"]]
    assert [ruling(events).standing for events in verdicts[:3]] == [Standing.HOUSE, Standing.OPEN, Standing.OPEN]


def test_a_solicited_share_shows_its_arithmetic():
    floor = solicited(offers("M1", 100), book=(Order("C1", SELL, 20, 210),))
    floor.apply(c.Trade("T1", c.BOOK, 210, 20))
    assert floor_words.arithmetic(ruling(floor.apply(cross(SOLICITED, 32)))) == [
        "T1 has 100 to do at 2.10.",
        "Book Customers take 20, leaving 80.",
        "The solicited party keeps 40% of 80 = 32, leaving 48.",
        "M1 is next, spoke for 100 and gets the 48 left.",
    ]
    assert broken(floor.apply(cross(SOLICITED, 19))) == ["crowd-priority"]  # there is only one 40%


@pytest.mark.parametrize("trades", [[("M1", 60)], [("S", 24), ("M1", 36)]])
def test_the_specialist_beside_a_solicited_forty_is_an_open_matter(trades):
    floor = solicited(offers("M1", 100), offers("S", 100))
    floor.apply(cross(SOLICITED, 40))
    rulings = [floor.apply(c.Trade("T1", who, 210, size))[-1] for who, size in trades]
    assert ({type(each) for each in rulings}, rulings[0].ruling.rule.standing) == ({e.Upheld}, Standing.OPEN)
    assert floor.balance(floor.broker.tickets["T1"]) == 0


@pytest.mark.parametrize(
    ("steps", "price", "names"),
    [
        ((AS_CUSTOMER, *heard("T1", 215), *heard("T2", 205)), 205, ["cross-price"]),
        ((AS_CUSTOMER, *heard("T1", 210), *heard("T2", 210)), 210, ["cross-price"]),
        ((AS_CUSTOMER, *heard("T1", 210), *heard("T2", 205)), 210, ["not-exposed"]),
        ((AS_CUSTOMER, *heard("T2", 205)), 205, ["not-exposed"]),
        ((AS_CUSTOMER, *heard("T2", 205), *heard("T1", 210)), 205, ["not-exposed"]),
        ((AS_CUSTOMER, *heard("T1", 210), c.Show("T2", 205)), 205, ["no-time-to-respond"]),
        ((AS_CUSTOMER, c.Show("T1", 210), *heard("T2", 205)), 205, ["no-time-to-respond"]),
        ((*heard("T1", 210), *heard("T2", 205)), 205, ["not-disclosed"]),
        ((AS_CUSTOMER, *heard("T1", 210, offers("M1", 5)), *heard("T2", 215)), 215, ["crowd-priority"]),
        ((AS_CUSTOMER, *heard("T1", 210), *heard("T2", 205, bids("M1", 50, 210))), 205, ["crowd-priority"]),
        ((AS_CUSTOMER, *heard("T1", 210), *heard("T2", 205, bids("M1", 50, 205))), 205, []),
    ],
)
def test_the_at_risk_procedure(steps, price, names):
    floor = floor_after([customer(limit=220), firm(limit=200)], *MARKET, *steps)
    assert broken(floor.apply(cross(AT_RISK, 50, price))) == names


def test_one_mpv_at_three_dollars_is_a_nickel_down_and_a_dime_up():
    def crossed_at(price):
        steps = (c.Ask(), c.Respond("M3", 50, 280, 330), c.Wait(), AS_CUSTOMER, *heard("T1", 300), c.Show("T2", price))
        return broken(
            floor_after([customer(limit=330), firm(limit=280)], *steps, c.Wait()).apply(cross(AT_RISK, 100, price))
        )

    assert [crossed_at(price) for price in (290, 295, 310)] == [["cross-price"], [], []]


def test_the_at_risk_cross_takes_the_same_holders_order():
    stranger = structs.replace(firm(), holder="ZENO")
    assert "cross-not-eligible" in broken(floor_after([customer(), stranger], *MARKET).apply(cross(AT_RISK, 100)))


def test_two_customers_cross_at_split_prices():
    floor = floor_after(
        [customer(limit=215), customer(100, 205, SELL, "T2")], *MARKET, c.Show("T1", 210), c.Show("T2", 215)
    )
    assert [broken(floor.apply(cross(c.CrossKind.CUSTOMER, 50, price))) for price in (210, 215)] == [[], []]


@pytest.mark.parametrize(
    ("size", "first", "second", "lawful"), [(100, 50, 50, True), (100, 45, 45, False), (90, 50, 40, False)]
)
def test_split_price_priority_over_a_book_customer_is_an_open_matter(size, first, second, lawful):
    tickets = [customer(size, 215), customer(size, 205, SELL, "T2")]
    shown = c.Show("T1", 210), c.Show("T2", 215), cross(c.CrossKind.CUSTOMER, first, 215)
    events = floor_after(tickets, *MARKET, *shown, book=(Order("C1", BUY, 10, 210),)).apply(
        cross(c.CrossKind.CUSTOMER, second)
    )
    assert (broken(events), ruling(events).rule.standing) == (
        ([], "open") if lawful else (["book-customer-first"], "text")
    )


def test_a_member_is_still_owed_his_share_after_a_solicited_cross():
    floor = solicited(offers("M2", 10), offers("M1", 5))
    steps = cross(SOLICITED, 85), c.Trade("T1", "M2", 210, 10), c.Finish()
    assert [broken(floor.apply(step)) for step in steps] == [[], [], ["backing-away"]]


def test_booking_the_customer_is_no_way_out_of_the_atp_holders_taken_price():
    floor = at_risk(bids("M1", 25, 205))
    assert [broken(floor.apply(step)) for step in (cross(AT_RISK, 75, 205), c.Book("T1", 210))] == [
        [],
        ["backing-away"],
    ]
