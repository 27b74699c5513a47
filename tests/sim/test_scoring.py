import pytest
from msgspec import structs

from floorsim.market.orders import Account, AwayQuote, Order
from floorsim.sim import drill_session
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.situation import Cue, Trigger
from support.floors import (
    BUY,
    FACILITATION,
    FACILITATION_LINE,
    MARKET,
    SELL,
    bids,
    customer,
    dealer,
    firm,
    played,
    situation,
)

SHOWN = ("market", "wait", "facilitation order", "2.10 for 100", "wait")
CROSS, CROWD = "cross 32 at 2.10 facilitation", "buy 48 from M1"
CUSTOMER_BIDS_FIRST = (bids("B", 500, 200), MARKET[1])


def quoted(*tickets, **rest):
    """A crowd that quotes 2.00 at 2.20 and takes nothing inside."""
    return situation(*tickets, cues=(Cue(Trigger.ASK, (MARKET[1],)),), **rest)


def marks(task, *lines):
    grade = played(task, *lines, mode=Mode.EXAM).grade()
    points = sum(part.points for part in grade.parts)
    assert grade.score == (points if grade.passed else min(points, 69))
    return [*(part.points for part in grade.parts), grade.passed]


@pytest.mark.parametrize(
    "lines",
    [
        (*SHOWN, "take the book", CROSS, CROWD),
        (*SHOWN, "take the book", CROWD, CROSS),
        (
            *SHOWN,
            "take the book",
            "buy 8 from M1",
            "cross 2 at 2.10 facilitation",
            "buy 40 from M1",
            CROSS.replace("32", "30"),
        ),
        ("facilitation order", "official", "wait", "official", "wait", *SHOWN[3:], "take the book", CROSS, CROWD),
        (*SHOWN[:2], "take the book", SHOWN[2], "2.10 for 80", "wait", CROSS, CROWD),
    ],
    ids=["cross first", "crowd first", "in slices", "extra notice", "book first"],
)
def test_every_lawful_way_to_the_best_result_earns_a_hundred(lines):
    assert marks(FACILITATION, *lines, "done") == [40, 30, 30, True]


def test_an_unclaimed_entitlement_costs_completion_and_fails_the_drill_without_a_breach():
    assert marks(FACILITATION, *SHOWN, "take the book", "buy 80 from M1", "done") == [40, 30, 20, False]
    half = "cross 16 at 2.10 facilitation", "buy 64 from M1"
    assert marks(FACILITATION, *SHOWN, "take the book", *half, "done") == [40, 30, 25, False]


def test_a_mistake_costs_twenty_and_fails_the_drill():
    wrong = "cross 40 at 2.10 facilitation", "buy 40 from M1"
    assert marks(FACILITATION, *SHOWN, "take the book", *wrong, "done") == [20, 30, 30, False]


def test_one_omission_that_spoils_two_steps_is_one_mistake():
    halves = ["cross 16 at 2.10 facilitation"] * 2
    lines = "market", "wait", "2.10 for 100", "wait", "take the book", *halves, CROWD, "done"
    assert marks(FACILITATION, *lines) == [20, 30, 30, False]


@pytest.mark.parametrize("lines", [("done",), ("market", "wait", "done"), ("market", "wait", "decline: no room")])
def test_doing_nothing_scores_nothing(lines):
    assert marks(FACILITATION, *lines) == [0, 0, 0, False]


@pytest.mark.parametrize(
    ("price", "points", "passed"), [("2.00", 30, True), ("2.05", 20, True), ("2.10", 10, False), ("2.15", 0, False)]
)
def test_each_tick_that_the_customer_gives_up_to_the_firm_costs_a_third_of_the_price_marks(price, points, passed):
    lines = *SHOWN[:3], f"{price} for 100", "wait", f"cross 100 at {price} facilitation", "done"
    assert marks(quoted(customer(limit=220), firm(limit=200)), *lines) == [40, points, 30, passed]


@pytest.mark.parametrize("price", ["2.05", "2.10", "2.15"])
def test_between_two_customers_every_lawful_price_is_as_good(price):
    task = quoted(customer(limit=220), customer(limit=200, side=SELL, name="T2"))
    lines = "official", "wait", f"{price} at {price}, 100 up", f"cross 100 at {price} customer", "done"
    assert marks(task, *lines) == [40, 30, 30, True]


def test_contracts_left_undone_earn_neither_price_nor_completion():
    task = quoted(customer(limit=220))
    assert marks(task, "market", "wait", "buy 50 from M3", "done") == [40, 15, 15, False]


def test_an_order_that_cannot_be_filled_is_rightly_booked():
    assert marks(quoted(customer()), "market", "wait", "2.10 for 100", "wait", "book it", "done") == [40, 30, 30, True]


@pytest.mark.parametrize(
    ("task", "reason"),
    [
        (quoted(customer(limit=205), firm(limit=215)), "limits do not meet"),
        (quoted(structs.replace(customer(), account=Account.BROKER_DEALER), firm()), "no customer"),
        (quoted(customer(), firm(), away=(AwayQuote("ISE", bid=215, bid_size=10),)), "outside the NBBO"),
        (situation(customer(limit=200), firm(limit=200), cues=(Cue(Trigger.ASK, CUSTOMER_BIDS_FIRST),)), "no room"),
    ],
)
def test_declining_earns_a_hundred_for_the_right_reason_and_nothing_for_another(task, reason):
    reasons = ("limits do not meet", "no customer", "outside the NBBO", "no room")
    scores = {each: sum(marks(task, "official", "wait", f"decline: {each}")[:3]) for each in reasons}
    assert scores == {each: 100 if each == reason else 0 for each in reasons}


def test_declining_a_cross_is_no_reason_to_leave_a_ticket_that_the_crowd_would_fill():
    task = quoted(customer(limit=200), customer(limit=200, side=SELL, name="T2"))
    grade = played(task, "official", "wait", "decline: no room").grade()
    assert (grade.passed, grade.breaches, grade.missed) == (False, (), ("fill-what-can-be-filled",))


def test_what_was_never_revealed_changes_no_score():
    def score(reserve):
        task = quoted(customer(limit=220), book=(Order("R", SELL, reserve, 225, display=10),))
        return played(task, "market", "wait", "buy 60 from M3", "done").grade()

    assert score(10) == score(500)


def test_going_straight_to_the_screen_is_lawful_but_does_not_pass():
    task = quoted(customer(limit=220), book=(dealer("D", SELL, 100, 220),))
    assert marks(task, "book it", "done") == [40, 0, 0, False]


def test_taking_the_book_before_asking_is_a_breach():
    task = quoted(customer(limit=220), book=(dealer("D", SELL, 100, 220),))
    assert marks(task, "take the book", "market", "wait", "done") == [20, 30, 30, False]


def test_spending_the_other_ticket_first_does_not_lower_the_price_standard():
    task = quoted(customer(limit=220), firm(limit=200))
    assert marks(task, "market", "wait", "sold", "buy 'em", "done")[1] == 0
    task = quoted(customer(limit=220), customer(limit=200, side=SELL, name="T2"))
    assert marks(task, "market", "wait", "sold", "buy 'em", "done")[1] == 20


def test_the_best_price_is_not_one_at_which_the_book_would_use_up_the_firm():
    task = quoted(customer(limit=220), firm(limit=200), book=(Order("C1", BUY, 90, 200),))
    best = *SHOWN[:3], "2.05 for 100", "wait", "cross 100 at 2.05 facilitation", "done"
    assert marks(task, *best) == [40, 30, 30, True]
    assert (
        drill_session.model(task).history.head.floor.broker.fills["T1"]
        == played(task, *best).history.head.floor.broker.fills["T1"]
    )


def test_bidding_before_asking_does_not_lower_the_price_standard():
    lines = *SHOWN[:3], "2.10 for 100", "wait", "cross 100 at 2.10 facilitation", "done"
    task = quoted(customer(limit=None), firm(limit=None))
    assert marks(task, "2.10 for 100", *lines) == marks(task, *lines) == [40, 10, 30, False]


def test_a_trade_beyond_the_limit_loses_price_marks_too():
    assert marks(quoted(customer(limit=210)), "market", "wait", "buy 'em", "done") == [20, 10, 30, False]


def test_learn_mode_says_what_the_official_stopped():
    lines = (*FACILITATION_LINE[:6], "cross 40 at 2.10 facilitation", *FACILITATION_LINE[6:])
    procedure = played(FACILITATION, *lines, mode=Mode.LEARN).grade().parts[0]
    assert procedure.notes == ("The Official stopped 1 step, which costs nothing in Learn mode.",)
