import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine import rules
from floorsim.engine.terms import Licence
from floorsim.market.orders import Account, Order, OrderType
from floorsim.market.tickets import THE_BROKER, Client
from floorsim.sim import drill_session
from floorsim.sim.situations.situation import Cue, Trigger
from floorsim.sim.talk import talk
from floorsim.sim.wording import floor_words
from support.floors import BUY, MARKET, SELL, broken, customer, firm, floor_after, offers, played, ruling, situation

OFFERED = (*MARKET[:2], offers("M1", 60), c.Wait())
TERMS = c.Disclose("T1", c.Disclosure.TERMS)
BUY_60 = c.Trade("T1", "M1", 210, 60)


def ticket(size=60, limit=210, name="T1", **terms):
    return structs.replace(customer(size, limit, name=name), **terms)


def from_error(size, price):
    return c.Trade("T1", c.ERROR_ACCOUNT, price, size)


@pytest.mark.parametrize(
    ("licence", "client", "assets", "allowed"),
    [
        (Licence.FLOOR, Client.ATP_HOLDER, 0, True),
        (Licence.FLOOR, Client.BANK, 0, False),
        (Licence.LIMITED, Client.PENSION_PLAN, 0, True),
        (Licence.LIMITED, Client.COMPANY, 16_000_000, True),
        (Licence.LIMITED, Client.COMPANY, 15_999_999, False),
        (Licence.LIMITED, Client.PERSON, 90_000_000, False),
        (Licence.PUBLIC, Client.PERSON, 0, True),
    ],
)
@pytest.mark.parametrize("step", [BUY_60, c.Show("T1", 205), c.Book("T1", 205)], ids=c.verb)
def test_whose_order_may_be_accepted(licence, client, assets, allowed, step):
    floor = floor_after([ticket(client=client, assets=assets)], *OFFERED, licence=licence)
    assert broken(floor.apply(step)) == ([] if allowed else ["order-not-acceptable"])


@pytest.mark.parametrize(
    ("terms", "line", "score"),
    [
        ({"client": Client.BANK}, "refuse it: not my client", 100),
        ({"client": Client.BANK}, "refuse it: discretion", 0),
        ({"choose": "series"}, "refuse it: discretion", 100),
        ({"discretion": 10}, "refuse it: discretion", 0),
        ({}, "nothing done", 0),
        ({"type": OrderType.FOK}, "nothing done", 0),  # the crowd was never asked
    ],
)
def test_a_refusal_scores_only_for_the_right_reason(terms, line, score):
    assert played(situation(ticket(**terms)), line, "done").grade().score == score


def test_discretion_reaches_as_far_as_it_is_marked():
    floors = (floor_after([ticket(limit=200, discretion=cents)], *OFFERED) for cents in (10, 5))
    assert [broken(floor.apply(BUY_60)) for floor in floors] == [[], ["outside-limit"]]


@pytest.mark.parametrize(
    ("offer", "official", "names"), [(2500, False, []), (2510, False, ["official-not-told"]), (2510, True, [])]
)
def test_a_market_over_five_dollars_wide_needs_the_official(offer, official, names):
    answers = c.Respond("M2", 60, bid=2000), offers("M1", 60, offer)
    floor = floor_after([ticket(limit=None)], c.Ask(official), *answers, c.Wait())
    assert broken(floor.apply(c.Trade("T1", "M1", offer, 60))) == names


@pytest.mark.parametrize(
    ("kind", "size", "steps", "names"),
    [
        (OrderType.AON, 60, [TERMS, BUY_60], []),
        (OrderType.AON, 60, [BUY_60], ["not-disclosed"]),
        (OrderType.AON, 61, [TERMS, BUY_60], ["contingency"]),
        (OrderType.FOK, 60, [TERMS, c.Trade("T1", "M1", 210, 30), c.Finish()], ["contingency"]),
        (OrderType.IOC, 90, [TERMS, BUY_60, c.Finish()], []),
        (OrderType.IOC, 90, [TERMS, BUY_60, c.Book("T1")], ["disseminated"]),
        (OrderType.AON, 90, [c.Show("T1", 205, screen=True)], ["disseminated"]),
        (OrderType.AON, 90, [c.Show("T1", 205), TERMS, c.Book("T1", type=OrderType.AON)], []),
        (OrderType.FOK, 90, [c.Book("T1", type=OrderType.IOC)], ["contingency"]),
        (OrderType.IOC, 90, [TERMS, c.Book("T1", type=OrderType.IOC), BUY_60], ["order-closed"]),
    ],
)
def test_an_orders_own_terms(kind, size, steps, names):
    assert broken(floor_after([ticket(size, type=kind)], *OFFERED, *steps[:-1]).apply(steps[-1])) == names


@pytest.mark.parametrize(
    ("prints", "names"),
    [
        ([], ["contingency"]),
        ([c.Stock(5100)], []),
        ([c.Stock(5099)], ["contingency"]),
        ([c.Stock(5200, primary=False)], ["contingency"]),
        ([c.Stock(5200), c.Stock(5000)], ["contingency"]),
    ],
)
def test_a_contingent_order_goes_by_the_last_price_in_the_primary_market(prints, names):
    floor = floor_after([ticket(stock_above=5100)], *OFFERED, TERMS, *prints, stock=5050)
    assert broken(floor.apply(BUY_60)) == names


TWINS = (ticket(limit=205), ticket(limit=200, name="T2", cancels="T1"))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (c.Book("T1"), c.Book("T2")),
        (c.Book("T1"), c.Show("T2", 200, screen=True)),
        (c.Show("T1", 205, screen=True), c.Book("T2")),
    ],
)
def test_the_book_is_never_left_to_fill_both_halves_of_one_cancels_the_other(first, second):
    floor = floor_after(TWINS, *OFFERED, first)
    assert floor.apply(second) == [
        e.Refused(
            "One order could take both T1 and T2, and the book does not know that one cancels the other."
            " Keep T2 in your hand, or take T1 back first."
        )
    ]
    floor.apply(c.Submit(Order("X", SELL, 120, 200)))
    assert [floor.filled(each) for each in TWINS] == [60, 0]


@pytest.mark.parametrize("steps", [(), (c.CallAway(),)])
def test_the_model_books_one_half_of_one_cancels_the_other_and_passes(steps):
    cues = (Cue(Trigger.START, steps),) if steps else ()
    solved = drill_session.model(situation(*TWINS, cues=cues))
    assert [bool(solved.history.head.floor.in_book(each)) for each in TWINS] == [True, False]
    assert solved.grade().score == 100


def test_one_cancels_the_other_even_in_the_book():
    floor = floor_after([ticket(cancels="T2"), ticket(limit=200, name="T2")], *OFFERED, c.Book("T2"))
    events = floor.apply(c.Trade("T1", "M1", 210, 10))
    assert [(x.id, x.size) for x in events if isinstance(x, e.Cancelled)] == [("T2", 60)]
    found = e.Ruling(rules.CLOSED, "T2 is no longer yours to work: its other half traded, and one cancels the other.")
    assert floor.apply(c.Show("T2", 200)) == [e.Breached(THE_BROKER, "XYZ", found)]


@pytest.mark.parametrize(
    ("steps", "names"),
    [
        ([c.Show("T1", 205, screen=True)], ["bid-left-behind"]),
        ([c.Show("T1", 205, screen=True), c.TakeDown("T1")], []),
        ([c.Show("T1", 205, screen=True), BUY_60], []),
        ([c.Show("T1", 205)], []),
        ([c.CallAway(), c.Submit(Order("X", SELL, 5, 210))], ["not-represented"]),
        ([c.CallAway()], ["not-represented"]),  # M1's offer is within the limit
        ([c.CallAway(), c.Pass("M1", out=True)], []),
    ],
)
def test_leaving_the_post(steps, names):
    assert broken(floor_after([ticket()], *OFFERED, *steps).apply(c.Finish())) == names


@pytest.mark.parametrize(
    ("printed", "fill", "names"),
    [
        (c.Print(205, 25, where=c.Where.HERE), from_error(25, 210), []),
        (c.Print(205, 90, where=c.Where.HERE), from_error(60, 210), []),
        (c.Print(205, 25, where=c.Where.HERE), from_error(26, 210), ["error-account"]),
        (c.Print(205, 25, where=c.Where.HERE), from_error(25, 205), ["print-through"]),
        (c.Print(210, 25, where=c.Where.HERE), from_error(25, 210), ["error-account"]),
        (c.Print(205, 25), from_error(25, 210), ["error-account"]),
        (c.Print(200, 25, where=c.Where.OPENING), from_error(25, 200), []),
        (c.Print(200, 25, where=c.Where.OPENING), from_error(25, 210), ["print-through"]),
        (c.Print(205, 25, where=c.Where.HERE), c.Finish(), ["print-through"]),
    ],
)
def test_a_print_through(printed, fill, names):
    floor = floor_after([ticket()], printed, *MARKET)
    assert broken(floor.apply(fill)) == names
    assert names or broken(floor.apply(c.Finish())) == []


def test_a_better_price_goes_to_the_customer_who_was_printed_through():
    floor = floor_after([ticket()], c.Print(200, 25, where=c.Where.HERE), *MARKET, offers("M1", 10, 205))
    found = ruling(floor.fork().apply(from_error(25, 210)))
    assert (found.finding, found.sums) == (
        "2.05 is available now, which is better. T1 is owed 2.05, and you gave 2.10.",
        (
            "25 printed at 2.00, through T1's 2.10 limit. "
            "You owe the lesser of those and the 60 that you held: 25, at the limit.",
        ),
    )
    assert [broken(floor.apply(x)) for x in (c.Trade("T1", "M1", 205, 10), from_error(15, 210), c.Finish())] == [[]] * 3


def test_a_real_opening_prints_through_a_ticket_in_hand_and_not_one_in_the_book():
    maker = Account.MARKET_MAKER
    quotes = (Order("Q1", BUY, 10, 195, maker), Order("Q2", SELL, 99, 205, maker), Order("C", BUY, 30, 205))
    held, booked = (
        floor_after([ticket()], *steps, c.Open(), phase="pre-open", book=quotes) for steps in ([], [c.Book("T1")])
    )
    assert ruling(held.apply(c.Finish())).finding == "You still owe T1 30 at 2.05."
    assert broken(booked.apply(c.Finish())) == []


def test_a_client_changes_and_cancels_a_booked_ticket():
    floor = floor_after([ticket(limit=200)], *OFFERED, c.Book("T1"))
    told, cancelled = floor.apply(c.Amend("T1", 210, 40))
    assert (floor_words.news(told, floor), cancelled.size) == (
        "The client changes T1 to 40 in all and a limit of 2.10. "
        "Your booth pulls it from the book, and you hold it again.",
        60,
    )
    assert [broken(floor.apply(c.Trade("T1", "M1", 210, size))) for size in (41, 15)] == [["over-size"], []]
    (told,) = floor.apply(c.Withdraw("T1"))
    assert (told, floor_words.news(told, floor)) == (
        e.TicketCancelled("T1", 25),
        "The client cancels the 25 left of T1.",
    )
    assert broken(floor.apply(c.Trade("T1", "M1", 210, 5))) == ["order-closed"]


def test_what_was_said_for_a_finished_ticket_does_not_serve_the_next():
    floor = floor_after([ticket(30), ticket(30, name="T2", later=True)], *OFFERED)
    assert floor.apply(c.Show("T2", 210)) == [e.Refused("T2 has not reached you yet.")]
    for step in (c.Trade("T1", "M1", 210, 30), c.Arrive("T2"), offers("M1", 30)):
        floor.apply(step)
    assert broken(floor.apply(c.Trade("T2", "M1", 210, 30))) == ["no-market-request"]


def test_stopping_before_a_ticket_comes_leaves_it_undone():
    cues = (Cue(Trigger.ASK, (offers("M1", 60),)), Cue(Trigger.TIME, (c.Arrive("T2"),), at=100))
    run = played(
        situation(ticket(), ticket(name="T2", later=True), cues=cues, minutes=10), "market", "wait", "buy em", "done"
    )
    grade = run.grade()
    assert ([part.points for part in grade.parts], grade.score, grade.passed) == ([40, 15, 15], 69, False)
    assert ["You stopped before T2 reached you." in x.words for each in grade.checklist for x in each.faults] == [True]


def test_a_trade_in_the_book_prints_through_and_a_smaller_order_is_owed_less():
    steps = c.Submit(Order("A", SELL, 40, 200)), c.Submit(Order("B", BUY, 40, 200)), c.Amend("T1", size=20)
    floor = floor_after([ticket()], *steps, *MARKET)
    assert ruling(floor.fork().apply(c.Finish())).finding == "You still owe T1 20 at 2.10."
    assert [broken(floor.apply(step)) for step in (from_error(20, 210), c.Finish())] == [[], []]


@pytest.mark.parametrize(
    "last", [BUY_60, c.Finish(), c.Refuse("T1", c.Ground.TERMS), c.Book("T1", 205, type=OrderType.AON)], ids=c.verb
)
@pytest.mark.parametrize(
    ("steps", "names"),
    [([TERMS, c.Wait()], []), ([c.Wait()], ["not-disclosed"]), ([c.Wait(), TERMS], ["not-disclosed"])],
)
def test_a_contingency_is_vocalised_before_the_crowd_has_answered_the_price(steps, names, last):
    floor = floor_after([ticket(type=OrderType.AON)], *OFFERED, c.Show("T1", 205), *steps)
    assert broken(floor.apply(last)) == names


@pytest.mark.parametrize(
    ("terms", "lines", "score"),
    [
        ({"type": OrderType.AON}, ["market", "wait", "all or none", "2.10 for 60", "wait"], 100),
        ({"type": OrderType.AON}, ["market", "wait"], 0),
        ({"type": OrderType.FOK}, ["market", "wait", "fill or kill", "nothing done"], 100),
        ({"type": OrderType.FOK}, ["market", "wait", "nothing done"], 0),
        ({"stock_above": 5100}, ["market", "wait"], 100),
        ({"stock_above": 5100}, ["nothing done"], 100),
        ({"stock_above": 5100}, [], 0),
        ({"stock_above": 5000}, ["nothing done"], 0),
    ],
)
def test_an_order_that_cannot_trade_is_held_or_handed_back_once_it_has_had_its_chance(terms, lines, score):
    assert (
        played(situation(ticket(**terms), stock=5050, cues=(Cue(Trigger.ASK, (offers("M1", 20),)),)), *lines, "done")
        .grade()
        .score
        == score
    )


def test_the_solver_never_begins_an_all_or_none_that_it_cannot_finish():
    contra = structs.replace(firm(100), type=OrderType.AON)
    run = drill_session.model(
        situation(ticket(type=OrderType.AON), contra, cues=(Cue(Trigger.ASK, (offers("M1", 10),)),))
    )
    assert (run.grade().breaches, run.history.head.floor.broker.fills["T1"]) == ((), ())


def test_a_condition_on_the_stock_is_spoken_for_a_facilitation_and_need_not_be_for_a_trade():
    shown = c.Disclose("T1", c.Disclosure.FACILITATION), c.Show("T1", 210), c.Wait()
    floor = floor_after([ticket(stock_above=5000), firm()], *OFFERED, *shown, stock=5050)
    assert broken(floor.fork().apply(BUY_60)) == []
    assert broken(floor.apply(c.Cross(c.CrossKind.FACILITATION, "T1", "T2", 210, 24))) == ["not-disclosed"]


@pytest.mark.parametrize(
    ("steps", "lines"),
    [
        ([TERMS], ["fill or kill", "FOK", "contingency order", "only with the stock at or above 43.50"]),
        ([TERMS, c.Show("T1", 210)], ["2.10 for 60 fill or kill", "2.10 for 60, FOK"]),
        ([c.Book("T1", type=OrderType.FOK)], ["book it FOK"]),
        ([c.TakeDown("T1")], ["take it down", "take my bid down", "I'm out"]),
        ([c.Refuse("T1", c.Ground.SOURCE)], ["decline: not my client", "I can't accept this order: not an ATP Holder"]),
        ([c.Refuse("T1", c.Ground.TERMS)], ["nothing done", "kill it"]),
        ([c.Ask(True)], ["official, the market is too wide"]),
        ([from_error(10, 210)], ["buy 10 from my error account at 2.10"]),
        ([c.Finish()], ["leave", "leaving the post"]),
    ],
)
def test_the_language_of_the_duties(steps, lines):
    view = played(situation(ticket(type=OrderType.FOK))).view()
    assert [talk.read(line, view) for line in lines] == [steps] * len(lines)


def test_the_solver_calls_back_a_booked_order_that_is_owed_a_fill():
    task = situation(ticket(), cues=(Cue(Trigger.START, (c.Print(205, 25, where=c.Where.HERE),)),))
    run = drill_session.model(task, played(task, "market", "wait", "book it").history.journal)
    assert (run.grade().breaches, run.history.head.floor.broker.fills["T1"][0].party) == ((), c.ERROR_ACCOUNT)
