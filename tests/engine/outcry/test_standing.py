"""Whose place and share survive when members speak again, the market moves, or the broker changes his order of work."""

import pytest

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.arithmetic.workings import explain
from floorsim.market.orders import AwayQuote, Order, OrderType
from floorsim.market.tickets import Leg, Ticket, opposite_legs
from floorsim.sim import drill_session
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.situation import Cue, Member, Trigger
from support.floors import (
    BUY,
    FULL_MARKET,
    MARKET,
    SELL,
    bids,
    broken,
    customer,
    dealer,
    firm,
    floor_after,
    offers,
    played,
    ruling,
    situation,
)

SHOWN = (*FULL_MARKET, c.Disclose("T1", c.Disclosure.FACILITATION), c.Show("T1", 210))
PAIR = (customer(), firm())


def facilitate(size):
    return c.Cross(c.CrossKind.FACILITATION, "T1", "T2", 210, size)


def most_crossed(floor, cross=facilitate):
    return max((size for size in range(1, 101) if not broken(floor.fork().apply(cross(size)))), default=0)


def buy(party, size, price=210, ticket="T1"):
    return c.Trade(ticket, party, price, size)


def graded(task, *steps):
    run = DrillSession(task, Mode.PRACTICE)
    for step in (*steps, c.Finish()):
        run.send(step)
    return run.grade()


def filled(task):
    run = drill_session.model(task)
    floor = run.history.head.floor
    assert run.grade().score == 100
    return {name: floor.filled(ticket) for name, ticket in floor.broker.tickets.items()}


@pytest.mark.parametrize("later", [(), (offers("S", 20, 220),), (c.Pass("S", out=True),), (offers("S", 10),)])
def test_a_specialist_who_has_had_the_forty_leaves_none_for_the_firm_whatever_he_says_next(later):
    floor = floor_after(PAIR, *SHOWN, offers("M1", 100), offers("S", 40), c.Wait(), buy("S", 40), *later)
    assert most_crossed(floor) == 0


@pytest.mark.parametrize("later", [(), (offers("B", 20, 220),), (c.Pass("B", out=True),), (offers("B", 10),)])
def test_a_crowd_customer_who_was_filled_first_stays_out_of_the_base_of_the_forty(later):
    floor = floor_after(PAIR, *SHOWN, offers("B", 50), offers("M1", 100), c.Wait(), buy("B", 50), *later)
    assert most_crossed(floor) == 20  # 40% of 100 - 50
    floor.apply(facilitate(20))
    assert broken(floor.apply(buy("M1", 30))) == []


@pytest.mark.parametrize("first", [buy(c.BOOK, 40), buy("ISE", 40), c.Cross(c.CrossKind.REGULAR, "T1", "T3", 210, 40)])
@pytest.mark.parametrize(("wanted", "left"), [(60, 0), (50, 10), (10, 50)])
def test_what_a_dealer_was_given_of_the_forty_is_not_won_back_from_the_crowd(first, wanted, left):
    other = Ticket("T3", SELL, 100, 210, PAIR[1].account, "NORD")
    screens = {"book": (dealer("D", SELL, 50, 210),), "away": (AwayQuote("ISE", 200, 10, 210, 50),)}
    floor = floor_after((*PAIR, other), *SHOWN, offers("M1", wanted), c.Wait(), first, **screens)
    assert most_crossed(floor) == left


@pytest.mark.parametrize(("dealt", "left"), [(40, 40), (60, 20)])
def test_a_member_who_speaks_after_the_dealer_has_traded_takes_no_more_of_the_forty_away(dealt, left):
    steps = (*SHOWN, offers("M1", 20), c.Wait(), buy(c.BOOK, dealt), offers("M2", 100), c.Wait())
    assert most_crossed(floor_after(PAIR, *steps, book=(dealer("D", SELL, 60, 210),))) == left


@pytest.mark.parametrize(
    ("screens", "blocks"),
    [
        ({"away": (AwayQuote("ISE", 215, 50, 225, 50),)}, False),
        ({"book": (dealer("D", BUY, 5, 215),)}, False),
        ({"book": (Order("C1", BUY, 10, 210),)}, False),
        ({"book": (dealer("D", BUY, 5, 210),)}, True),
        ({"away": (AwayQuote("ISE", 210, 50, 225, 50),)}, True),
    ],
)
def test_an_offer_blocks_a_worse_one_only_if_it_may_itself_be_taken(screens, blocks):
    ticket, said = customer(50, 220), (offers("M1", 10), offers("M2", 50, 220))
    floor = floor_after([ticket], c.Ask(), *said, c.Wait(), **screens)
    assert (broken(floor.fork().apply(buy("M1", 10))) == []) == blocks
    assert broken(floor.apply(buy("M2", 50, 220))) == ["crowd-priority"] * blocks
    assert filled(situation(ticket, cues=(Cue(Trigger.ASK, said),), **screens)) == {"T1": 50}


def test_a_small_book_customer_does_not_hide_a_larger_offer_that_he_locks():
    ticket, said, book = customer(50, 220), (offers("M1", 10), offers("M2", 50, 220)), (Order("C1", BUY, 1, 210),)
    floor = floor_after([ticket], c.Ask(), *said, c.Wait(), book=book)
    assert broken(floor.apply(buy("M2", 50, 220))) == ["crowd-priority"]
    line = drill_session.model(situation(ticket, cues=(Cue(Trigger.ASK, said),), book=book)).history.head.line()
    trades = [(x.buyer, x.seller, x.size) for moment in line for x in moment.events if isinstance(x, e.Traded)]
    assert trades == [("C1", "M1", 1), ("T1", "M1", 9), ("T1", "M2", 41)]


def test_booking_one_contract_at_the_best_offer_is_no_way_to_a_worse_one():
    said = offers("M1", 50), offers("M2", 50, 220)
    task = situation(customer(50, 220), cues=(Cue(Trigger.ASK, said),))
    run = played(task, "market", "wait", "book 1 at 2.10")
    assert broken(run.history.head.floor.fork().apply(buy("M2", 49, 220))) == ["crowd-priority"]
    assert drill_session.model(task, run.history.journal).grade().score == 100


@pytest.mark.parametrize(
    ("kind", "size", "left"), [("regular", 100, 0), ("regular", 30, 70), ("facilitation", 100, 40)]
)
def test_responses_in_single_series_at_a_crosses_net_have_the_crowds_share(kind, size, left):
    legs = (Leg("APR", BUY), Leg("JUL", SELL))
    order = Ticket("T1", BUY, 100, -100, holder="ACME", legs=legs)
    contra = Ticket("T2", BUY, 100, 100, PAIR[1].account, "ACME", legs=opposite_legs(legs))
    said = (offers("M1", size, 110, series="APR"), bids("M2", size, 210, series="JUL"), c.Respond("M3", 100, 90, 110))
    steps = (c.Ask(True), *said, c.Wait(), SHOWN[-2], c.Show("T1", -100), c.Wait())
    floor = floor_after((order, contra), *steps, series={"APR": "XYZ Apr 20 call", "JUL": "XYZ Jul 20 call"})
    prices = {"APR": 110, "JUL": 210}
    assert most_crossed(floor, lambda n: c.Cross(c.CrossKind(kind), "T2", "T1", 100, n, prices)) == left


@pytest.mark.parametrize(("offered", "traded"), [(210, []), (220, [(220, 50)]), (225, [(220, 50)])])
def test_a_resting_all_or_none_does_not_trade_through_the_book(offered, traded):
    whole = c.Submit(Order("A", BUY, 50, 220, type=OrderType.AON))
    floor = floor_after([], whole, book=(dealer("D", SELL, 20, offered),))
    events = floor.apply(c.Submit(dealer("F", SELL, 50, 220)))
    assert [(x.price, x.size) for x in events if isinstance(x, e.Traded)] == traded


def test_the_model_fills_a_customer_before_a_dealer_on_his_side():
    cues = (Cue(Trigger.ASK, (c.Respond("M1", 50, 200, 210),)),)
    assert filled(situation(firm(50, side=BUY), customer(50), cues=cues)) == {"T2": 0, "T1": 50}
    cues = (Cue(Trigger.ASK, (c.Respond("M1", 50, 200, 220),)),)
    assert filled(situation(*PAIR, customer(side=SELL, name="T3"), cues=cues)) == {"T1": 100, "T2": 0, "T3": 100}


def test_filling_the_dealer_first_is_a_breach():
    task = situation(customer(50), firm(50, side=BUY), cues=(Cue(Trigger.ASK, (c.Respond("M1", 50, 200, 210),)),))
    grade = graded(task, c.Ask(), c.Wait(), buy("M1", 50, ticket="T2"), c.Book("T1"))
    assert (grade.score, grade.passed, [each.rule for each in grade.breaches]) == (50, False, ["own-customer-first"])
    faults = [fault.words for line in grade.checklist for fault in line.faults]
    assert ["50 more of T1 could have been filled." in words for words in faults] == [False, True]
    assert grade.missed == ("own-customer-first",)


@pytest.mark.parametrize(
    ("limit", "price", "score"), [(210, 210, 100), (210, 200, 100), (210, 195, 40), (210, 5, 40), (150, 150, 100)]
)
def test_an_order_booked_behind_both_its_limit_and_the_market_is_not_left_working(limit, price, score):
    task = situation(customer(50, limit), cues=(Cue(Trigger.ASK, (c.Respond("M1", 50, 200, 220),)),))
    assert graded(task, c.Ask(), c.Wait(), c.Book("T1", price=price)).score == score


def test_an_at_risk_cross_is_priced_as_things_stood_when_the_customer_was_shown():
    tickets = customer(100, 215), Ticket("T2", SELL, 60, 200, PAIR[1].account, "ACME", at_risk=True)
    cues = (
        Cue(Trigger.ASK, (c.Respond("M1", 30, 190, 210),)),
        Cue(Trigger.SHOW, (offers("M1", 100),), side=BUY, price=210),
    )
    task = situation(*tickets, crowd=(Member("M1"),), book=(Order("C1", BUY, 5, 200),), cues=cues)
    assert filled(task) == {"T1": 100, "T2": 60}


def test_the_working_of_a_share_keeps_to_the_facts():
    taken = (*SHOWN, offers("M1", 100), c.Wait(), facilitate(40))
    floor = floor_after(PAIR, *taken, c.QuoteAway(AwayQuote("ISE", 200, 10, 205, 10)), buy("ISE", 10, 205))
    assert "The firm's 40 were crossed earlier and stand, leaving 50." in explain(
        ruling(floor.apply(buy("M1", 50))).workings
    )
    floor = floor_after(PAIR, *SHOWN[:-1], c.Show("T1", 210, 50), offers("M1", 50), c.Wait(), facilitate(20))
    assert ruling(floor.apply(buy("M1", 30))).finding == "M1 is due 30 and got 30."
    regular = c.Cross(c.CrossKind.REGULAR, "T1", "T2", 210, 70)
    floor = floor_after(PAIR, *MARKET, c.Show("T1", 210), offers("M1", 30), c.Wait(), regular)
    assert explain(ruling(floor.apply(buy("M1", 30))).workings)[1] == "The firm has 70, leaving 30."


@pytest.mark.parametrize("on_the_second_call", [offers("S", 100), c.Respond("S", 100, 205, 210)])
def test_asking_again_gives_the_specialist_no_forty_at_a_price_already_shown(on_the_second_call):
    taken = c.Show("T1", 210), offers("M2", 100), offers("S", 100), c.Wait()
    floor = floor_after([customer()], c.Ask(), c.Respond("M1", 50, 200, 220), c.Wait(), *taken)
    for step in (c.Ask(), on_the_second_call, c.Wait()):
        floor.apply(step)
    assert broken(floor.apply(buy("M2", 100))) == []


def test_what_the_crowd_has_taken_of_his_customer_does_not_hold_up_his_dealer():
    shown = c.Ask(), c.Respond("M1", 50, 200, 220), c.Wait(), c.Show("T1", 210), offers("M2", 100), c.Wait()
    floor = floor_after([customer(), firm()], *shown, away=(AwayQuote("ISE", 210, 20, 230, 20),))
    assert broken(floor.apply(c.Trade("T2", "ISE", 210, 20))) == []


@pytest.mark.parametrize(
    ("said", "names"),
    [
        ((c.Respond("M1", 10, 100), c.Respond("M1", 10, None, 700)), ["quote-too-wide"]),
        ((c.Respond("M1", 10, 230), c.Respond("M1", 10, None, 220)), ["crossed-quote"]),
        ((c.Respond("M1", 10, 200, 220), c.Respond("M1", 10, None, 200)), []),
        ((c.Respond("M1", 10, 230), c.Stock(5000), c.Respond("M1", 10, None, 220)), []),
    ],
)
def test_a_makers_two_sides_are_one_market_though_he_speaks_them_apart(said, names):
    assert broken(floor_after([customer()], *said[:-1]).apply(said[-1])) == names
