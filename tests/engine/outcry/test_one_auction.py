"""Every bid and offer stands in one queue. Each scene is written for a buyer, and also played by a seller."""

import random

import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine import rules
from floorsim.engine.commands import CrossKind as Kind
from floorsim.engine.rules import Standing
from floorsim.market.orders import Account, Market, Order, OrderType
from floorsim.market.tickets import THE_BROKER, Ticket
from floorsim.sim import checking
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Recorded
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
    ruling,
    situation,
)
from support.mirrors import BUYING, CALENDAR, SELLING, as_spreads, mirrored
from support.paths import TESTS

CASES = sorted((TESTS / "cases" / "auction").glob("*.toml"))
ORDER = customer(limit=220)
LIMITED = customer(limit=210)
FIRM = firm(limit=200)
SELLER = Ticket("T2", SELL, 100, 200, holder="BOLT")
SOLICITED = Ticket("T2", SELL, 100, 200, Account.BROKER_DEALER, "ZENO", solicited=True)
FACILITATION = c.Disclose("T1", c.Disclosure.FACILITATION)
AS_SOLICITED = c.Disclose("T1", c.Disclosure.SOLICITED)
AS_CUSTOMER = c.Disclose("T1", c.Disclosure.CUSTOMER)
TERMS = c.Disclose("T1", c.Disclosure.TERMS)
WAIT = c.Wait()
PRIORITY = ["crowd-priority"]


def last_events(scene):
    floor = scene.floor()
    *earlier, last = (each.command for each in scene.steps)
    for step in earlier:
        events = floor.apply(step)
        assert broken(events) == [], step
        assert not any(isinstance(event, e.Refused) for event in events), step
    return floor.apply(last)


def forms(tickets, steps, *, spreads=True, **rest):
    """The events of the last step for a buyer and a seller: of one series and, with `spreads`, of a spread."""
    scene = situation(*tickets, steps=tuple(map(Recorded, steps)), **rest)
    scenes = [scene, mirrored(scene, 420)]
    if spreads and not scene.book:
        scenes += [as_spreads(each) for each in scenes]
    return [last_events(each) for each in scenes]


def verdict(tickets, *steps, **rest):
    """What the last step breaks, which is the same in every form. The steps before it are lawful."""
    found = forms(tickets, steps, **rest)
    assert not any(isinstance(event, e.Refused) for events in found for event in events)
    names = [sorted(set(broken(events))) for events in found]
    assert names == [names[0]] * len(names)
    return names[0]


def standing(tickets, *steps, **rest):
    (found,) = {ruling(events).standing for events in forms(tickets, steps, **rest)}
    return found


def heard(ticket, price, *answers):
    return c.Show(ticket, price), *answers, WAIT


def buy(party, size=100, price=210, ticket="T1"):
    return c.Trade(ticket, party, price, size)


def cross(kind, size=100, price=210):
    return c.Cross(kind, "T1", "T2", price, size)


def third(side, limit, account=Account.CUSTOMER, **terms):
    return Ticket("T3", side, 100, limit, account, "NORD", **terms)


@pytest.mark.parametrize("path", [path for path in CASES if "opening" not in path.stem], ids=lambda path: path.stem)
def test_a_case_has_the_same_rulings_in_a_mirror(path):
    def outcome(scene):
        result = checking.result(scene)
        rulings = [(each["step"], each["id"], each["lawful"], each["standing"]) for each in result["rulings"]]
        return result["breaches"], sorted(rulings), sorted((each["step"], each["size"]) for each in result["trades"])

    case = situation_file.load(path)
    # Every price stays under $3, so that the MPV is the same on both sides of the mirror.
    totals = range(305, 400, 5) if len(case.series) > 1 else range(330, 485, 5)
    for total in random.Random(path.stem).sample(totals, 5):
        assert outcome(mirrored(case, total)) == outcome(case), total


def test_the_whole_list_of_events_for_a_trade_ahead_of_an_earlier_bid():
    floor = floor_after([ORDER], *MARKET)
    steps = bids("M1", 30), c.Show("T1", 210), offers("M2", 50), WAIT, buy("M2", 50)
    finding = "M1 is bidding 2.10 for 30, and spoke first. M2 owes that bid before trading with T1."
    passed_over = e.PassedOver("M1", BUY, 210, is_better=False)
    assert [event for step in steps for event in floor.apply(step)] == [
        e.Responded("XYZ", bids("M1", 30)),
        e.Shown("T1", 210, 100),
        e.Responded("XYZ", offers("M2", 50)),
        e.Waited("XYZ", Market(210, 210)),
        e.Traded("XYZ", "T1", "M2", 210, 50, e.Rank.CROWD),
        e.Breached(THE_BROKER, "XYZ", e.Ruling(rules.ONE_QUEUE, finding, passed_over=passed_over)),
    ]


@pytest.mark.parametrize(
    ("said", "names"),
    [
        ([bids("M1", 30), c.Show("T1", 210)], PRIORITY),
        ([bids("B", 30), c.Show("T1", 210)], PRIORITY),
        ([c.Show("T1", 210), bids("M1", 30)], []),
        ([c.Show("T1", 210), bids("M1", 30, 215)], PRIORITY),
        ([bids("M1", 30)], PRIORITY),
        ([bids("M1", 30, 205)], []),
        ([bids("M1", 30), c.Show("T1", 215)], []),
        ([bids("M1", 30), c.Show("T1", 210), c.Pass("M1", out=True)], []),
        ([c.Show("T1", 210), bids("M1", 30), c.Show("T1", 210)], []),
        ([c.Show("T1", 210, 50), bids("M1", 30), c.Show("T1", 210)], PRIORITY),
        ([c.Show("T1", 210), bids("M1", 30), c.TakeDown("T1"), c.Show("T1", 210)], PRIORITY),
        ([c.Show("T1", 210), bids("M1", 30), c.Show("T1", 205), c.Show("T1", 210)], PRIORITY),
    ],
)
def test_a_seller_owes_the_highest_bid_and_the_earliest_at_that_price(said, names):
    assert verdict([ORDER], *MARKET, *said, offers("M2", 100), WAIT, buy("M2")) == names


@pytest.mark.parametrize(
    ("mine", "other", "said", "names"),
    [
        (Account.CUSTOMER, Account.CUSTOMER, [c.Show("T3", 210), c.Show("T1", 210)], PRIORITY),
        (Account.CUSTOMER, Account.CUSTOMER, [c.Show("T1", 210), c.Show("T3", 210)], []),
        (Account.CUSTOMER, Account.CUSTOMER, [c.Show("T1", 210), c.Show("T3", 215)], PRIORITY),
        (Account.FIRM, Account.FIRM, [c.Show("T3", 210), c.Show("T1", 210)], PRIORITY),
        (Account.FIRM, Account.FIRM, [c.Show("T1", 210), c.Show("T3", 210)], []),
        (Account.FIRM, Account.FIRM, [c.Show("T1", 210), c.Show("T3", 215)], PRIORITY),
        (Account.CUSTOMER, Account.FIRM, [c.Show("T3", 210), c.Show("T1", 210)], []),
        (Account.FIRM, Account.CUSTOMER, [c.Show("T1", 210), c.Show("T3", 210)], ["own-customer-first"]),
        (Account.FIRM, Account.CUSTOMER, [], ["own-customer-first"]),
    ],
)
def test_a_brokers_own_bids_stand_in_the_queue_and_his_customers_come_first(mine, other, said, names):
    tickets = structs.replace(ORDER, account=mine), third(BUY, 220, other)
    assert verdict(tickets, *MARKET, *said, offers("M2", 100), WAIT, buy("M2")) == names


@pytest.mark.parametrize(
    "terms", [{"limit": 205}, {"limit": 220, "type": OrderType.AON}, {"limit": 220, "later": True}]
)
def test_a_dealer_need_not_wait_for_a_customer_who_could_not_have_the_trade(terms):
    tickets = structs.replace(ORDER, account=Account.FIRM), third(BUY, **terms)
    assert verdict(tickets, *MARKET, offers("M2", 50), buy("M2", 50)) == []


CROSSES = {
    Kind.CUSTOMER: (SELLER, [], [c.Show("T1", 210), c.Show("T2", 210)]),
    Kind.REGULAR: (FIRM, [], [c.Show("T1", 210)]),
    Kind.FACILITATION: (FIRM, [FACILITATION], [c.Show("T1", 210)]),
    Kind.SOLICITED: (SOLICITED, [AS_SOLICITED], [c.Show("T1", 210)]),
    Kind.AT_RISK: (FIRM, [AS_CUSTOMER], [*heard("T1", 215), c.Show("T2", 210)]),
}


def crossing(kind, before=(), after=(), others=(), size=100):
    """What a cross at 2.10 breaks, with these words before the show and after it."""
    contra, disclosures, shows = CROSSES[kind]
    steps = *MARKET, *before, *disclosures, *shows, *after, WAIT, cross(kind, size)
    return verdict([ORDER, contra, *others], *steps, spreads=kind is not Kind.AT_RISK)  # a spread's MPV is a penny


@pytest.mark.parametrize("kind", Kind)
def test_no_cross_passes_a_better_offer_or_a_better_bid_that_came_first(kind):
    assert crossing(kind) == crossing(kind, after=[bids("M1", 5, 205), offers("M2", 5, 220)]) == []
    assert crossing(kind, after=[offers("M1", 5, 205)]) == PRIORITY
    assert "crowd-priority" in crossing(kind, before=[bids("M1", 5, 215)])


@pytest.mark.parametrize("kind", Kind)
def test_only_a_facilitated_or_a_solicited_customer_goes_ahead_of_a_better_bid_after_the_show(kind):
    has_precedence = kind in (Kind.FACILITATION, Kind.SOLICITED)
    assert crossing(kind, after=[bids("M1", 5, 215)]) == ([] if has_precedence else PRIORITY)


@pytest.mark.parametrize("kind", [Kind.CUSTOMER, Kind.REGULAR])
def test_a_customer_or_a_regular_cross_betters_a_crowd_that_has_improved_since_the_request(kind):
    assert crossing(kind, before=[bids("M1", 5, 205)]) == []
    assert crossing(kind, before=[bids("M1", 5, 210)]) == ["cross-price"]


@pytest.mark.parametrize("kind", [Kind.FACILITATION, Kind.SOLICITED])
def test_a_crossed_customer_goes_ahead_of_an_earlier_dealer_and_not_of_an_earlier_customer(kind):
    assert crossing(kind, before=[bids("M1", 5)]) == crossing(kind, before=[bids("B", 5, account=Account.FIRM)]) == []
    assert crossing(kind, before=[bids("B", 5)]) == PRIORITY


@pytest.mark.parametrize(
    ("said", "names"),
    [
        ([bids("M1", 5), c.Show("T1", 210)], PRIORITY),
        ([c.Show("T1", 210), bids("M1", 5)], []),
        ([c.Show("T1", 210), bids("M1", 5, 215)], PRIORITY),
    ],
)
def test_a_dealers_order_has_no_precedence_in_a_solicited_cross(said, names):
    tickets = structs.replace(ORDER, account=Account.FIRM), SOLICITED
    assert verdict(tickets, *MARKET, AS_SOLICITED, *said, WAIT, cross(Kind.SOLICITED)) == names


@pytest.mark.parametrize(
    ("first", "disclosed", "names"), [("M1", True, []), ("M1", False, PRIORITY), ("B", True, PRIORITY)]
)
def test_a_facilitated_customer_trades_with_the_crowd_ahead_of_earlier_non_customers(first, disclosed, names):
    disclosures = [FACILITATION] if disclosed else []
    steps = *MARKET, bids(first, 30), *disclosures, *heard("T1", 210, offers("M2", 30)), buy("M2", 30)
    assert verdict([ORDER, FIRM], *steps) == names
    assert standing([LIMITED, FIRM], *steps) is (Standing.TEXT if names else Standing.HOUSE)


@pytest.mark.parametrize("kind", Kind)
def test_a_customer_whom_the_broker_has_shown_ranks_against_his_crosses(kind):
    assert "crowd-priority" in crossing(kind, before=heard("T3", 205), others=[third(SELL, 205)])
    assert "crowd-priority" in crossing(kind, before=heard("T3", 215), others=[third(BUY, 215)])
    assert crossing(kind, before=heard("T3", 220), others=[third(SELL, 205)]) == []


def test_his_own_customer_who_spoke_first_is_filled_before_the_forty_is_worked_out():
    tickets = ORDER, FIRM, Ticket("T3", SELL, 50, 210, holder="NORD")
    steps = *MARKET, *heard("T3", 210), FACILITATION, *heard("T1", 210, offers("M1", 100))
    steps += (c.Cross(Kind.CUSTOMER, "T1", "T3", 210, 50),)
    assert verdict(tickets, *steps, cross(Kind.FACILITATION, 20)) == []
    assert verdict(tickets, *steps, cross(Kind.FACILITATION, 41)) == PRIORITY


def test_the_customer_of_an_at_risk_cross_is_disclosed_before_the_crowd_has_finished_with_his_price():
    holders = *heard("T2", 210), cross(Kind.AT_RISK)
    assert verdict([ORDER, FIRM], *MARKET, *heard("T1", 215), AS_CUSTOMER, *holders, spreads=False) == ["not-disclosed"]
    assert verdict([ORDER, FIRM], *MARKET, *heard("T1", 215), AS_CUSTOMER, WAIT, *holders, spreads=False) == []


@pytest.mark.parametrize(
    ("call", "specialist"),
    [
        (FULL_MARKET, 40),
        ((*MARKET[:2], c.Respond("S", 10, bid=195), WAIT), 40),
        (MARKET, 0),
        ((*MARKET[:2], c.Pass("S"), WAIT), 0),
        ((*MARKET, FULL_MARKET[2]), 0),
        ((*FULL_MARKET, c.Ask(), WAIT), 40),
    ],
    ids=["two-sided", "one-sided", "silent", "passed", "too late", "silent on a second call"],
)
def test_the_specialist_has_his_forty_only_if_he_quoted_on_the_call(call, specialist):
    steps = *call, *heard("T1", 210, offers("M1", 100), offers("S", 100))
    assert verdict([ORDER], *steps, buy("S", specialist + 1)) == PRIORITY
    assert verdict([ORDER], *steps, buy("M1", 100 - specialist)) == []
    if specialist:
        assert verdict([ORDER], *steps, buy("S", specialist)) == []
        assert verdict([ORDER], *steps, buy("M1", 101 - specialist), spreads=False) == PRIORITY


@pytest.mark.parametrize(
    ("tickets", "disclosure", "true"),
    [
        ([ORDER, FIRM], FACILITATION, True),
        ([ORDER, FIRM], AS_CUSTOMER, True),
        ([ORDER, SOLICITED], AS_SOLICITED, True),
        ([ORDER, FIRM], AS_SOLICITED, False),
        ([ORDER, FIRM], c.Disclose("T2", c.Disclosure.CUSTOMER), False),
        ([ORDER], FACILITATION, False),
        ([ORDER, SELLER], FACILITATION, False),
        ([ORDER, SOLICITED], FACILITATION, False),
        ([ORDER, structs.replace(FIRM, holder="BOLT")], FACILITATION, False),
        ([ORDER, structs.replace(FIRM, side=BUY)], FACILITATION, False),
        ([ORDER, structs.replace(FIRM, later=True)], FACILITATION, False),
        ([ORDER, structs.replace(FIRM, broker="B")], FACILITATION, False),
    ],
)
def test_an_order_is_announced_only_as_what_it_is(tickets, disclosure, true):
    assert verdict(tickets, *MARKET, disclosure) == ([] if true else ["false-disclosure"])


@pytest.mark.parametrize(("contra", "disclosure"), [(FIRM, FACILITATION), (SOLICITED, AS_SOLICITED)])
@pytest.mark.parametrize("gone", [c.Withdraw("T2"), buy("M3", price=200, ticket="T2")])
def test_a_contra_ticket_that_is_gone_makes_no_disclosure_true(contra, disclosure, gone):
    assert verdict([ORDER, contra], *MARKET, gone, disclosure) == ["false-disclosure"]


def test_a_disclosure_stays_true_after_the_cross():
    steps = *MARKET, FACILITATION, *heard("T1", 210), cross(Kind.FACILITATION, 40), FACILITATION
    assert verdict([ORDER, firm(40)], *steps) == []


OTHERS_MEET = offers("M1", 30, 205), bids("M2", 30, 205), c.Meet("M1", "M2", 205, 30)
OWED = (c.Print(205, 60, where=c.Where.HERE), *MARKET)


@pytest.mark.parametrize(
    ("steps", "owed"),
    [
        ([c.Print(205, 30, where=c.Where.HERE)], 30),
        ([c.Print(205, 500, where=c.Where.HERE)], 100),
        ([c.Print(210, 30, where=c.Where.HERE)], 0),
        ([c.Print(205, 30)], 0),
        (OTHERS_MEET, 30),
        ([c.Submit(dealer("D", SELL, 30, 205)), c.Submit(dealer("F", BUY, 20, 205)), c.Cancel("D")], 20),
        ([offers("M1", 30, 205), buy("M1", 30, 205)], 0),
    ],
)
def test_a_print_on_this_floor_through_the_limit_is_owed(steps, owed):
    def after(*last):
        return verdict([LIMITED], *MARKET, *steps, *last, spreads=False)

    assert after(c.Finish()) == (["print-through"] if owed else [])
    if owed:
        assert after(buy(c.ERROR_ACCOUNT, owed), c.Finish()) == []
    assert after(buy(c.ERROR_ACCOUNT, owed + 1)) == ["error-account", *["over-size"] * (owed == 100)]


@pytest.mark.parametrize(("party", "book"), [("M1", ()), (c.BOOK, (dealer("D", SELL, 30, 205),))])
def test_his_own_trade_for_a_dealer_prints_through_his_customer(party, book):
    said = [] if book else [offers("M1", 30, 205)]
    floor = floor_after([LIMITED, firm(side=BUY)], *MARKET, *said, book=book)
    assert broken(floor.apply(buy(party, 30, 205, "T2"))) == ["own-customer-first"]
    assert ruling(floor.apply(c.Finish())).finding == "You still owe T1 30 at 2.10."


@pytest.mark.parametrize(
    ("supply", "size", "names"),
    [
        ([], 60, []),
        ([offers("M1", 25)], 35, []),
        ([offers("M1", 25)], 36, ["error-account"]),
        ([offers("M1", 25), buy("M1", 25)], 35, []),
        ([offers("M1", 25), buy("M1", 25)], 36, ["error-account"]),
        ([c.Submit(dealer("D", SELL, 25, 210))], 36, ["error-account"]),
        ([c.Submit(Order("C", SELL, 25, 210))], 35, ["book-customer-first"]),
        ([offers("B", 25)], 35, ["error-account"]),
        ([c.Show("T3", 210)], 35, ["error-account"]),
        ([offers("M1", 25, 205)], 35, ["print-through"]),
    ],
)
def test_the_error_account_pays_what_the_market_cannot_and_never_ahead_of_a_customer(supply, size, names):
    tickets = LIMITED, third(SELL, 210)
    assert verdict(tickets, *OWED, *supply, buy(c.ERROR_ACCOUNT, size), spreads=False) == names


@pytest.mark.parametrize("kind", [OrderType.FOK, OrderType.IOC])
@pytest.mark.parametrize(
    ("between", "names"),
    [
        ([c.Show("T1", 210)], []),
        ([c.Ask(), WAIT, c.Show("T1", 210)], []),
        ([*heard("T1", 210), c.Ask()], ["order-closed"]),
        ([*heard("T1", 210), c.StandBy()], ["order-closed"]),
        ([c.StandBy()], ["order-closed"]),
    ],
)
def test_an_immediate_order_has_one_turn(kind, between, names):
    steps = *MARKET, TERMS, *between, offers("M1", 100), WAIT, buy("M1")
    assert verdict([structs.replace(LIMITED, type=kind)], *steps) == names


def test_an_immediate_order_is_not_bid_at_a_second_price():
    ticket = structs.replace(LIMITED, type=OrderType.IOC)
    assert verdict([ticket], *MARKET, TERMS, *heard("T1", 205), c.Show("T1", 210)) == ["order-closed"]


def test_what_is_left_after_the_one_turn_is_closed():
    steps = *MARKET, TERMS, *heard("T1", 210, offers("M1", 30)), buy("M1", 30)
    floor = floor_after([structs.replace(LIMITED, type=OrderType.IOC)], *steps)
    assert floor.apply(c.Ask()) == [e.Asked("XYZ", False), e.TurnEnded("T1", 70)]
    assert floor.working() == []


@pytest.mark.parametrize("account", [Account.CUSTOMER, Account.FIRM, Account.MARKET_MAKER])
@pytest.mark.parametrize(("limit", "names"), [(None, ["not-represented"]), (220, ["not-represented"]), (215, [])])
@pytest.mark.parametrize("later", [False, True])
def test_anyones_marketable_order_is_represented_first_and_is_not_left(account, limit, names, later):
    urgent = third(BUY, limit, account, series="JUL", later=later)
    screens = {"series": CALENDAR, "book": (Order("D", SELL, 100, 220, Account.FIRM, "JUL"),)}
    start = [c.Arrive("T3")] if later else []
    assert verdict([LIMITED, urgent], *start, *MARKET, c.Show("T1", 210), **screens) == names
    assert verdict([LIMITED, urgent], *start, *MARKET, c.Book("T1"), **screens) == names
    assert verdict([LIMITED, urgent], *start, c.CallAway(), c.Finish(), **screens) == names


@pytest.mark.parametrize(("size", "names"), [(70, []), (69, ["not-represented"])])
def test_what_is_within_the_discretion_on_size_may_be_left(size, names):
    ticket = structs.replace(ORDER, size_discretion=30)
    assert verdict([ticket], *MARKET, buy("M3", size, 220), c.CallAway(), c.Finish(), spreads=False) == names
    assert verdict([ticket], *MARKET, offers("M1", 200), buy("M1", 101)) == ["over-size"]


def test_a_posted_bid_is_firm_for_the_size_last_shown_and_no_more():
    floor = floor_after([LIMITED], *MARKET, c.Show("T1", 210, screen=True), c.Show("T1", 210, 30))
    events = [event for name in "DF" for event in floor.apply(c.Submit(dealer(name, SELL, 50, 210)))]
    assert [x for x in events if isinstance(x, e.Traded)] == [e.Traded("XYZ", "T1", "D", 210, 30, e.Rank.POSTED)]


LOCKED_BOOK = tuple(
    Order(f"C{price}", side, 20, price, series=series)
    for series, bid in (("APR", 100), ("JUL", 200))
    for side, price in ((BUY, bid), (SELL, bid + 5))
)
SPREAD = Ticket("T1", BUY, 100, 100, holder="ACME", legs=BUYING)


def in_a_locked_book(tickets, *steps):
    """The last step's ruling where only a net of 1.00 has lawful legs, for the spread's buyer and for its seller."""
    scene = situation(*tickets, series=CALENDAR, book=LOCKED_BOOK, steps=tuple(map(Recorded, steps)))
    found = [last_events(each) for each in (scene, mirrored(scene, 305))]
    (outcome,) = {(tuple(broken(events)), ruling(events).standing) for events in found}
    return outcome


def test_a_net_with_no_lawful_legs_stands_in_nobodys_way():
    answers = c.Respond("M1", 100, net=98), c.Respond("M2", 100, net=100)
    trade = c.Trade("T1", "M2", 100, 100, {"APR": 105, "JUL": 205})
    assert in_a_locked_book([SPREAD], c.Ask(), *answers, WAIT, trade) == ((), Standing.HOUSE)


def test_nor_does_one_that_the_broker_showed_for_his_own_customer():
    tickets = SPREAD, Ticket("T2", BUY, 100, -100, Account.FIRM, "ACME", legs=SELLING)
    tickets += (Ticket("T3", BUY, 100, -98, holder="NORD", legs=SELLING),)
    steps = c.Ask(official=True), WAIT, *heard("T3", -98), FACILITATION, *heard("T1", 100)
    floor = floor_after(tickets, *steps, series=CALENDAR, book=LOCKED_BOOK)
    events = floor.apply(c.Cross(Kind.FACILITATION, "T1", "T2", 100, 100, {"APR": 105, "JUL": 205}))
    assert broken(events) == ["own-customer-first"]  # T3 would sell at 1.00 too, but its 0.98 is no better offer


def test_a_net_with_no_lawful_legs_is_no_part_of_the_quoted_market():
    answers = c.Respond("M1", 100, 97, 103), c.Respond("M2", 100, offer=100)
    floor = floor_after([SPREAD], c.Ask(), *answers, series=CALENDAR, book=LOCKED_BOOK)
    assert floor.apply(WAIT) == [e.Waited("APR/JUL", Market(None, 100))]


@pytest.mark.parametrize(
    ("size", "answers", "last", "expected"),
    [
        (100, [offers("M1", 100)], cross(Kind.FACILITATION, 40), Standing.TEXT),
        (57, [offers("M1", 100)], cross(Kind.FACILITATION, 22), Standing.HOUSE),
        (100, [offers("B", 30), offers("M1", 100)], cross(Kind.FACILITATION, 28), Standing.TEXT),
        (100, [offers("M1", 100), offers("B", 30)], cross(Kind.FACILITATION, 40), Standing.OPEN),
        (100, [offers("M1", 100), offers("B", 30)], buy("B", 30), Standing.OPEN),
        (100, [offers("M1", 100)], buy("M1", 60), Standing.TEXT),
        (100, [offers("M1", 90, tied=True), offers("M2", 70, tied=True)], buy("M1", 30), Standing.HOUSE),
    ],
)
def test_a_ruling_carries_the_weakest_standing_that_it_rests_on(size, answers, last, expected):
    tickets, steps = (customer(size, 215), firm(size, 200)), (*MARKET, FACILITATION, *heard("T1", 210, *answers), last)
    assert (verdict(tickets, *steps), standing(tickets, *steps)) == ([], expected)


@pytest.mark.parametrize(("price", "expected"), [(205, Standing.TEXT), (215, Standing.OPEN)])
def test_an_at_risk_cross_against_the_customer_rests_on_an_open_reading(price, expected):
    steps = *MARKET, AS_CUSTOMER, *heard("T1", 210), *heard("T2", price), cross(Kind.AT_RISK, price=price)
    assert standing([ORDER, FIRM], *steps, spreads=False) is expected
