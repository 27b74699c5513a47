"""Makers and other brokers are participants too: each is judged, and has a view and a grade of his own."""

import msgspec
import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine import rules
from floorsim.files.errors import InputError
from floorsim.market.orders import Account, AwayQuote, Market, Order, OrderType
from floorsim.market.tickets import THE_BROKER, Ticket
from floorsim.sim import checking, drill_session
from floorsim.sim.crowd import playable
from floorsim.sim.drill_session import DrillSession, NotAllowedError
from floorsim.sim.journal.entries import Entry, Hint
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Cue, Recorded, Trigger
from floorsim.sim.views.view import Tone
from support.floors import (
    BUY,
    FACILITATION,
    FACILITATION_LINE,
    MARKET,
    SELL,
    bids,
    broken,
    customer,
    dealer,
    floor_after,
    offers,
    played,
    situation,
)
from support.mirrors import BUYING, CALENDAR, mirrored

WAIT = c.Wait()
HIS_CALL = c.Ask(who="B"), c.Wait(who="B")


def his(side=BUY, size=100, limit=210, name="R1", **terms):
    return Ticket(name, side, size, limit, holder="BOLT", broker="B", **terms)


def scene(tickets, *steps, **rest):
    return situation(*tickets, steps=tuple(map(Recorded, steps)), **rest)


def breaches(tickets, *steps, **rest):
    """Who breaks what, which is the same with buying and selling exchanged. Only the last step is in breach."""
    record = scene(tickets, *steps, **rest)
    found, reflected = (checking.result(each)["breaches"] for each in (record, mirrored(record, 420)))
    assert [each["rule"] for each in found] == [each["rule"] for each in reflected]
    assert {each["step"] for each in found + reflected} <= {len(steps)}
    return [(each["who"], each["rule"]) for each in found]


def replayed(tickets, *steps, **rest):
    record = scene(tickets, *steps, **rest)
    return DrillSession(structs.replace(record, steps=()), Mode.PRACTICE, playable.recorded(record.steps))


def said(view):
    return [(line.speaker, line.text) for line in view.transcript]


def test_a_quote_off_the_tick_is_a_breach_and_is_not_heard():
    floor = floor_after([customer()], c.Ask())
    finding = "The MPV here is 0.05, and 2.12 falls between 2.10 and 2.15."
    assert floor.apply(offers("M1", 10, 212)) == [e.Breached("M1", "XYZ", e.Ruling(rules.TICK, finding))]
    assert floor.apply(WAIT) == [e.Waited("XYZ", Market())]


@pytest.mark.parametrize(
    ("who", "bid", "offer", "names"),
    [
        ("M1", 100, 600, []),
        ("M1", 100, 610, ["quote-too-wide"]),
        ("S", 100, 610, ["quote-too-wide"]),
        ("B", 100, 610, []),
        ("M1", 210, 210, ["crossed-quote"]),
        ("M1", 215, 210, ["crossed-quote"]),
    ],
)
def test_a_makers_quote_is_no_wider_than_five_dollars_and_is_not_crossed(who, bid, offer, names):
    quote = c.Respond(who, 10, bid, offer)
    first, *rest = floor_after([customer()], c.Ask()).apply(quote)
    assert first == e.Responded("XYZ", quote)
    assert [(event.who, event.ruling.rule.name) for event in rest] == [(who, name) for name in names]


RETREATS = [c.Pass("M1", out=True), offers("M1", 50, 215), offers("M1", 20)]


@pytest.mark.parametrize("retreat", RETREATS)
@pytest.mark.parametrize("meeting", [(c.Show("T1", 210), offers("M1", 50)), (offers("M1", 50), c.Show("T1", 210))])
def test_a_maker_whose_price_meets_a_brokers_may_not_leave_it(meeting, retreat):
    assert breaches([customer()], *MARKET, *meeting, retreat) == [("M1", "backing-away")]


@pytest.mark.parametrize("retreat", RETREATS)
@pytest.mark.parametrize(
    "between",
    [
        [],
        [c.Show("T1", 205)],
        [c.Show("T1", 210), c.Trade("T1", "M1", 210, 50)],
        [c.Show("T1", 210), c.Stock(5000)],
        [c.Show("T1", 210), c.QuoteAway(AwayQuote("ISE", bid=215, bid_size=10))],
        [c.Show("T1", 210), c.Withdraw("T1")],
    ],
    ids=["no bid", "a lower bid", "he has traded", "the stock moved", "the screens passed him", "the bid is gone"],
)
def test_otherwise_he_may(between, retreat):
    assert breaches([customer()], *MARKET, offers("M1", 50), *between, retreat) == []


@pytest.mark.parametrize("step", [offers("M1", 50), offers("M1", 80), offers("M1", 50, 205), c.Pass("M1")])
def test_to_repeat_or_improve_a_price_is_not_to_leave_it(step):
    assert breaches([customer()], *MARKET, c.Show("T1", 210), offers("M1", 50), step) == []


def test_the_whole_list_of_events_when_two_members_meet():
    floor = floor_after([customer(limit=200)], *MARKET, bids("M1", 30), offers("M2", 50))
    assert floor.apply(c.Meet("M2", "M1", 210, 30)) == [e.Traded("XYZ", "M1", "M2", 210, 30, e.Rank.CROWD)]
    assert floor.apply(WAIT) == [e.Waited("XYZ", Market(200, 210))]
    assert floor.apply(c.Meet("M3", "M3", 210, 5)) == [e.Refused("M3 cannot be on both sides of a trade.")]


@pytest.mark.parametrize(
    ("first", "size", "names"),
    [
        ([], 30, []),
        ([], 31, ["over-size"]),
        ([bids("S", 5)], 30, ["crowd-priority"]),
        ([offers("S", 5, 205)], 30, ["crowd-priority"]),
        ([c.Show("T1", 210)], 30, ["crowd-priority"]),
        ([c.Show("T1", 205)], 30, []),
        ([c.Submit(Order("C", BUY, 5, 210))], 30, ["book-customer-first"]),
        ([c.Submit(dealer("D", BUY, 5, 210))], 30, []),
        ([c.Submit(dealer("D", BUY, 5, 215))], 30, ["trade-through-book"]),
        ([c.QuoteAway(AwayQuote("ISE", bid=215, bid_size=5))], 30, ["trade-through-away"]),
    ],
)
def test_members_who_meet_are_held_to_the_queue_and_the_screens(first, size, names):
    steps = *MARKET, *first, bids("M1", 30), offers("M2", 50), c.Meet("M2", "M1", 210, size)
    assert breaches([customer()], *steps) == [("M2", name) for name in names]


def test_on_a_floor_that_is_played_members_whose_prices_meet_trade_at_once():
    cues = (Cue(Trigger.ASK, (bids("M1", 30), offers("M2", 50, 205))),)
    run = played(situation(customer(limit=200), cues=cues), "market", "wait")
    assert said(run.view())[1:] == [
        ("M1", "2.10 for 30"),
        ("M2", "50 at 2.05"),
        ("", "M1 buys 30 from M2 at 2.10."),
        ("M1", "Bought 30 at 2.10, badge 417!"),
        ("M2", "Sold 30 at 2.10, badge 562. Write it down."),
        ("", "The crowd is quiet: no bid–2.05."),
    ]


def test_a_maker_is_graded_on_his_own_conduct():
    steps = *MARKET, c.Show("T1", 210), offers("M1", 50), RETREATS[0], offers("M2", 100), WAIT
    run = replayed([customer()], *steps, c.Trade("T1", "M2", 210, 100), c.Finish())
    grades = {who: run.grade(who) for who in (THE_BROKER, "M1", "M2")}
    assert {who: (x.passed, [each.rule for each in x.breaches]) for who, x in grades.items()} == {
        THE_BROKER: (True, []),
        "M1": (False, ["backing-away"]),
        "M2": (True, []),
    }
    assert [any(line.tone is Tone.BREACH for line in run.view(who).transcript) for who in grades] == [
        False,
        True,
        False,
    ]


BOTH_BID = (*MARKET, *HIS_CALL, c.Show("R1", 210, who="B"), c.Show("T1", 210), offers("M1", 100), WAIT)
MY_TRADE, HIS_TRADE = c.Trade("T1", "M1", 210, 100), c.Trade("R1", "M1", 210, 100, who="B")


def test_two_brokers_stand_in_one_queue():
    tickets = customer(), his()
    assert breaches(tickets, *BOTH_BID, HIS_TRADE) == []
    assert breaches(tickets, *BOTH_BID, MY_TRADE) == [(THE_BROKER, "crowd-priority")]
    assert breaches(tickets, *BOTH_BID, HIS_TRADE, offers("M1", 100), MY_TRADE) == []
    mine_first = *MARKET, *HIS_CALL, c.Show("T1", 210), c.Show("R1", 210, who="B"), offers("M1", 100)
    assert breaches(tickets, *mine_first, HIS_TRADE) == [("B", "crowd-priority")]


def test_one_brokers_request_does_not_serve_another():
    assert breaches([customer(), his()], *MARKET, offers("M1", 100), HIS_TRADE) == [("B", "no-market-request")]
    steps = *MARKET, c.Ask(who="B"), offers("M1", 100), WAIT, HIS_TRADE
    assert breaches([customer(), his()], *steps) == [("B", "no-time-to-respond")]


def test_a_broker_works_only_his_own_tickets():
    floor = floor_after([customer(), his(SELL)], *MARKET)
    assert floor.apply(c.Show("R1", 210)) == [e.Refused("R1 is another broker's ticket.")]
    assert floor.apply(c.Cross(c.CrossKind.CUSTOMER, "T1", "R1", 210, 5)) == [
        e.Refused("R1 is another broker's ticket.")
    ]
    assert floor.apply(c.Ask(who="M1")) == [e.Refused("M1 holds no ticket.")]


@pytest.mark.parametrize("name", ["B", "R1"])
def test_a_trade_between_two_brokers_fills_both(name):
    floor = floor_after([customer(), his(SELL, 60)], *MARKET, *HIS_CALL, c.Show("R1", 210, 40, who="B"))
    assert broken(floor.fork().apply(c.Trade("T1", name, 210, 41))) == ["over-size"]
    traded, upheld = floor.apply(c.Trade("T1", name, 210, 40))
    assert (traded, upheld.ruling.rule) == (e.Traded("XYZ", "T1", "R1", 210, 40, e.Rank.CROWD), rules.ORDER_SPOKEN)
    assert [list(floor.seen_by(who).held().values()) for who in (THE_BROKER, "B")] == [[60], [20]]
    assert broken(floor.apply(c.Trade("T1", name, 210, 1))) == ["over-size"]


def test_a_broker_who_takes_anothers_price_is_owed_his_share():
    steps = *MARKET, c.Show("T1", 210), *HIS_CALL, c.Show("R1", 210, who="B"), WAIT, c.Show("T1", 205)
    assert breaches([customer(), his(SELL)], *steps) == [(THE_BROKER, "backing-away")]


@pytest.mark.parametrize(("account", "share"), [(Account.CUSTOMER, 28), (Account.BROKER_DEALER, 40)])
def test_another_brokers_customer_who_spoke_first_comes_before_the_forty(account, share):
    tickets = customer(), Ticket("T2", SELL, 100, 210, Account.FIRM, "ACME"), his(SELL, 30, account=account)
    steps = *MARKET, c.Disclose("T1", c.Disclosure.FACILITATION), c.Show("T1", 210)
    steps += (c.Show("R1", 210, who="B"), offers("M1", 100), WAIT)
    lawful, greedy = (c.Cross(c.CrossKind.FACILITATION, "T1", "T2", 210, size) for size in (share, share + 1))
    assert breaches(tickets, *steps, lawful) == []
    assert breaches(tickets, *steps, greedy) == [(THE_BROKER, "crowd-priority")]


def test_one_brokers_trade_prints_through_an_order_that_another_has_not_shown():
    steps = *MARKET, offers("M1", 100, 205), c.Trade("T1", "M1", 205, 100), c.Finish(), c.Finish(who="B")
    assert breaches([customer(), his()], *steps) == [("B", "print-through")]


def test_a_broker_who_is_called_away_takes_his_bid_with_him():
    steps = *MARKET, *HIS_CALL, c.Show("R1", 210, who="B"), c.CallAway("B"), c.Finish(who="B")
    assert breaches([customer(), his()], *steps, offers("M1", 100), MY_TRADE) == []


def test_each_broker_has_his_own_grade():
    steps = *BOTH_BID, MY_TRADE, c.Wait(who="B"), c.Finish(who="B"), c.Finish()
    run = replayed([customer(), his()], *steps)
    mine, theirs = run.grade(), run.grade("B")
    assert (mine.passed, [(x.step, x.rule) for x in mine.breaches]) == (False, [(10, "crowd-priority")])
    assert (theirs.score, theirs.passed, theirs.breaches) == (100, True, ())


def test_each_broker_hears_the_other_as_one_of_the_crowd():
    run = replayed([customer(), his()], *BOTH_BID, HIS_TRADE)
    assert said(run.view())[3:] == [
        ("B", "how's the market"),
        ("B", "2.10 for 100, Customer"),
        ("You", "2.10 for 100"),
        ("M1", "Sold! 100 at 2.10"),
        ("", "The crowd is quiet: 2.10–2.10."),
        ("", "B buys 100 from M1 at 2.10."),
        ("B", "Bought 100 at 2.10, badge 612. A pleasure."),
        ("M1", "Sold 100 at 2.10, badge 417!"),
    ]
    assert said(run.view("B"))[2:] == [
        ("You", "how's the market"),
        ("", "The crowd is quiet: 2.00–2.20."),
        ("You", "2.10 for 100"),
        (THE_BROKER, "2.10 for 100, Customer"),
        ("M1", "Sold! 100 at 2.10"),
        ("You", "buy 100 from M1 at 2.10"),
        ("", "R1 buys 100 from M1 at 2.10."),
        ("M1", "Sold 100 at 2.10, badge 417!"),
    ]
    assert [[x.ticket.id for x in run.view(who).tickets] for who in (THE_BROKER, "B", "M1")] == [["T1"], ["R1"], []]


def test_nobody_learns_another_brokers_limits_sizes_or_news():
    def views(limit, size, news):
        tickets = customer(), his(SELL, size, limit), his(BUY, size, limit, "R2", later=True)
        steps = *MARKET, *HIS_CALL, c.Show("R1", 215, 30, who="B"), news, c.Show("T1", 205), WAIT
        run = replayed(tickets, *steps)
        for _ in range(3):
            run.send(Hint())
        return run.view(), run.view("M1"), run.grade()

    plain = views(215, 100, c.StandBy(who="B"))
    for news in (c.Arrive("R2"), c.CallAway("B"), c.Amend("R2", 100), c.Withdraw("R2")):
        mine, makers, grade = views(190, 700, news)
        assert (said(mine), said(makers), grade) == (said(plain[0]), said(plain[1]), plain[2]), news
        assert (mine, makers) == plain[:2]


def test_nor_of_his_spread_until_he_speaks_of_it():
    tickets = customer(), Ticket("R1", BUY, 100, 100, legs=BUYING, broker="B")
    quiet = replayed(tickets, *MARKET, series=CALENDAR)
    assert [list(quiet.view(who).series) for who in (THE_BROKER, "B")] == [["APR", "JUL"], ["APR", "JUL", "APR/JUL"]]
    assert list(replayed(tickets, *MARKET, *HIS_CALL, series=CALENDAR).view().series) == ["APR", "JUL", "APR/JUL"]


def test_nor_what_he_keeps_hidden_in_the_book():
    def view(size):
        steps = *MARKET, *HIS_CALL, c.Book("R1", display=10, who="B"), c.Book("R2", type=OrderType.AON, who="B")
        return replayed([customer(), his(SELL, size, 215), his(SELL, size, 220, "R2")], *steps).view()

    assert view(50) == view(900)


def rival(*tickets):
    cues = (Cue(Trigger.ASK, (MARKET[1],)),)
    return situation(customer(limit=215), *tickets, cues=cues)


@pytest.mark.parametrize("ticket", [his(SELL, 60, 210), his(BUY, 60, 210), his(BUY, 60, None), his(SELL, 60, 225)])
def test_the_solver_works_a_rival_brokers_ticket_and_neither_is_in_breach(ticket):
    run = drill_session.model(rival(ticket))
    events = [event for moment in run.history.head.line() for event in moment.events]
    assert [event for event in events if isinstance(event, e.Breached | e.Refused)] == []
    assert (run.grade().score, run.grade().passed) == (100, True)
    assert c.Ask(who="B") in [entry.step for entry in run.history.journal]
    again = DrillSession(run.situation, Mode.PRACTICE, run.history.journal)
    assert (again.view("B"), again.grade("B")) == (run.view("B"), run.grade("B"))


def test_a_rival_broker_ends_his_turn_when_the_trainees_offer_changes_his_best_price():
    tickets = customer(60, 220, SELL), his(BUY, 100, None, account=Account.FIRM), his(SELL, 100, 200, "R2")
    cues = (Cue(Trigger.ASK, (c.Respond("M1", 50, 200, 225),)),)
    run = DrillSession(situation(*tickets, cues=cues), Mode.PRACTICE)
    for call in (c.Ask(), c.Show("T1", 220)):
        run.send(call)
        for _ in range(50):
            run.advance()
        assert not run.view().answering, said(run.view())[-4:]


def test_the_trainee_cannot_speak_for_another_broker():
    with pytest.raises(NotAllowedError, match="Only B"):
        DrillSession(rival(his()), Mode.PRACTICE).send(c.Ask(who="B"))


TWO_BROKERS = """format = 1
crowd = [{id = "B1", role = "broker"}, {id = "M1", role = "market-maker"}]
tickets = [{id = "T1", side = "buy", size = 10}, {id = "R1", side = "sell", size = 10, broker = "%s"}]
steps = [{do = "ask"}, {do = "ask", who = "b1"}, {do = "show", ticket = "R1", price = 2.10}, %s]
"""


def test_in_a_file_a_step_is_its_tickets_brokers_or_else_the_one_brokers():
    record = situation_file.loads(TWO_BROKERS % ("B1", '{do = "finish"}'))
    assert [each.command.who for each in record.steps] == [THE_BROKER, "B1", "B1", THE_BROKER]
    assert situation_file.loads(situation_file.dumps(record)) == record


@pytest.mark.parametrize(
    ("broker", "step", "cause"),
    [("M1", "", "M1 is no broker"), ("B1", '{do = "book", ticket = "T1", who = "B1"}', "T1 is held by the broker")],
)
def test_a_file_that_gives_a_ticket_to_the_wrong_member_is_refused(broker, step, cause):
    with pytest.raises(InputError, match=cause):
        situation_file.loads(TWO_BROKERS % (broker, step))


def test_a_journal_that_names_nobody_is_the_one_brokers():
    run = played(FACILITATION, *FACILITATION_LINE)
    stored = msgspec.to_builtins(run.history.journal)
    for entry in stored:
        if entry["actor"] == "trainee":
            entry["step"].pop("who", None)
    journal = msgspec.convert(stored, list[Entry])
    assert {entry.who for entry in journal if entry.actor == "trainee"} == {THE_BROKER}
    assert DrillSession(run.situation, Mode.PRACTICE, journal).grade() == run.grade()
    assert run.grade().passed
