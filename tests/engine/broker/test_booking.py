import pytest

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.market.orders import AwayQuote, Order, OrderType
from floorsim.sim import drill_session
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.situation import Cue, Member, Trigger
from floorsim.sim.talk import step_words, talk
from floorsim.sim.talk.errors import UnreadableError
from support.floors import (
    BUY,
    MARKET,
    SELL,
    broken,
    customer,
    dealer,
    firm,
    floor_after,
    offers,
    played,
    say,
    situation,
)

SCREEN = {
    "book": (Order("C1", SELL, 20, 210), dealer("D1", SELL, 50, 220)),
    "away": (AwayQuote("ISE", 195, 10, 215, 30),),
}
TASK = situation(customer(limit=220), crowd=(Member("M1", value=230),), **SCREEN)
BOOKED = played(TASK, "book 40 at 2.00").view()


def fills(events):
    return [(x.seller, x.size, x.price) for x in events if isinstance(x, e.Traded)]


@pytest.mark.parametrize(
    ("terms", "done", "working"),
    [
        ({}, [("C1", 20, 210), ("ISE", 30, 215), ("D1", 50, 220)], 0),
        ({"price": 215}, [("C1", 20, 210), ("ISE", 30, 215)], 50),
        ({"price": 215, "type": OrderType.NOW}, [("C1", 20, 210), ("ISE", 30, 215)], 0),
        ({"type": OrderType.IOC}, [("C1", 20, 210)], 0),
        ({"type": OrderType.FOK}, [], 0),
        ({"type": OrderType.AON}, [], 100),
        ({"price": 210, "type": OrderType.PNP}, [("C1", 20, 210)], 80),
        ({"stop": 215}, [], 100),
        ({"size": 30, "price": 200, "display": 10, "gtc": True}, [], 30),
    ],
)
def test_what_does_not_fill_or_work_in_the_book_is_back_in_the_brokers_hand(terms, done, working):
    ticket = customer(limit=220)
    floor = floor_after([ticket], **SCREEN)
    events = floor.apply(c.Book("T1", **terms))
    assert (fills(events), broken(events)) == (done, [])
    assert (floor.in_book(ticket), floor.balance(ticket)) == (working, 100 - working - sum(size for _, size, _ in done))


@pytest.mark.parametrize(
    ("step", "breach"),
    [
        (c.Book("T1", price=215), "outside-limit"),
        (c.Book("T1", market=True), "outside-limit"),
        (c.Book("T1", price=203), "off-tick"),
        (c.Book("T1", size=101), "over-size"),
    ],
)
def test_an_electronic_order_keeps_to_its_ticket(step, breach):
    assert broken(floor_after([customer()]).apply(step)) == [breach]


def test_a_booked_order_is_replaced_and_called_back():
    ticket = customer()
    floor = floor_after([ticket], c.Book("T1", 200, 40), c.Rebook("T1", 205, 60))
    assert (floor.series["XYZ"].book.best(BUY), floor.balance(ticket)) == (205, 40)
    assert broken(floor.apply(c.Rebook("T1", size=101))) == ["over-size"]
    assert fills(floor.apply(c.Submit(Order("X", SELL, 25, 205)))) == [("X", 25, 205)]
    floor.apply(c.Unbook("T1"))
    assert (floor.filled(ticket), floor.balance(ticket)) == (25, 75)
    assert floor.apply(c.Unbook("T1")) == [e.Refused("Nothing of T1 is in the book to cancel.")]


def test_the_book_is_no_way_round_the_crowd_and_no_way_to_cross():
    floor = floor_after([customer()], *MARKET, offers("M1", 50), book=(dealer("D1", SELL, 50, 210),))
    assert broken(floor.apply(c.Book("T1"))) == ["crowd-priority"]
    assert broken(floor_after([customer(), firm()], c.Book("T1")).apply(c.Book("T2"))) == ["not-exposed"]


@pytest.mark.parametrize(
    ("step", "lines"),
    [
        (c.Book("T1", 205, 30), ["book 30 at 2.05", "book 2.05 for 30", "Book T1 30 contracts @ $2.05 day"]),
        (c.Book("T1", market=True), ["book it at the market", "book mkt"]),
        (c.Book("T1", type=OrderType.IOC), ["book it IOC", "book it as an immediate-or-cancel order"]),
        (c.Book("T1", type=OrderType.MOA), ["book it market on auction", "book it moa"]),
        (c.Book("T1", 205, display=10, gtc=True), ["book it at 2.05 showing 10 GTC", "book gtc, show 10, 2.05"]),
        (c.Book("T1", 220, stop=215), ["book it stop 2.15 limit 2.20", "book at 2.20 with a stop of 2.15"]),
        (c.Book("T1", type=OrderType.NOW), ["route it", "route the balance away", "book it now"]),
        (c.Trade("T1", "ISE", 215, 20), ["route 20 to ISE", "route 20 to ise at 2.15"]),
        (c.Unbook("T1"), ["cancel it", "cancel T1", "pull my order"]),
        (c.Rebook("T1", 205, 30), ["replace it with 30 at 2.05", "cancel and replace 30 at 2.05"]),
        (c.Rebook("T1", 205), ["change it to 2.05"]),
        (c.Rebook("T1", size=30), ["replace T1 with 30"]),
    ],
)
def test_order_entry_on_the_talk_line(step, lines):
    spoken = step_words.phrase(step, BOOKED)
    assert [talk.read(line, BOOKED) for line in (*lines, spoken)] == [[step]] * (len(lines) + 1)


@pytest.mark.parametrize(
    ("line", "reply"),
    [
        ("book it ioc fok", "each term once"),
        ("book it at 2.05 at the market", "not both"),
        ("book it sometime", 'cannot read "sometime"'),
        ("replace it", "a new price, a new size or both"),
        ("replace it with 2.05 gtc", "cancel and book"),
    ],
)
def test_muddled_terms_are_refused_in_words(line, reply):
    with pytest.raises(UnreadableError, match=reply):
        talk.read(line, BOOKED)


def test_the_coach_shows_what_the_book_did_but_not_a_hidden_order_that_it_passed_over():
    task = situation(customer(), book=(Order("C1", SELL, 20, 210), Order("A", SELL, 500, 210, type=OrderType.AON)))
    assert [each.finding for each in played(task, "book it").view().workings] == [
        "At 2.10, Customers by time: C1 20.",
        "80 of T1 rest at 2.10.",
    ]
    assert played(task, "book it", mode=Mode.EXAM).view().workings == ()


@pytest.mark.parametrize(
    ("lines", "score"),
    [
        (["route it"], 100),
        (["book it ioc", "route 30 to ISE", "take the book"], 100),
        (["book it at 2.00", "replace it with 2.20"], 100),
        (["book it at 2.00", "cancel it", "book it"], 100),
        (["book it ioc"], 52),
        (["book it at 2.15"], 69),
        (["book 10 at 2.00"], 40),
    ],
)
def test_any_way_of_filling_the_order_on_the_screen_earns_full_marks(lines, score):
    assert played(TASK, "market", "wait", *lines, "done").grade().score == score


def test_before_the_opening_a_ticket_can_only_be_booked_and_then_joins_the_auction():
    quotes = {"book": (Order("C1", SELL, 60, 205),), "away": (AwayQuote("ISE", 200, 10, 220, 10),)}
    task = situation(customer(60), phase="pre-open", cues=(Cue(Trigger.BOOK, (c.Open(),)),), **quotes)
    run = played(task, "buy 60 from the book")
    assert run.view().transcript[-1].text == "The series has not opened, so nothing can trade."
    assert say(run, "book it", "done").view().tickets[0].filled == 60
    assert (run.grade().score, drill_session.model(task).grade().score, played(task, "done").grade().score) == (
        100,
        100,
        0,
    )
