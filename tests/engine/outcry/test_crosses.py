from itertools import permutations

import pytest
from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.commands import CrossKind as Kind
from floorsim.engine.rules import Reading
from floorsim.market.orders import Account, AwayQuote, Order
from floorsim.sim.wording import floor_words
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
)

DISCLOSE = c.Disclose("T1", c.Disclosure.FACILITATION)
WIDE = customer(limit=225), firm(limit=195)
TWO_CUSTOMERS = customer(limit=225), customer(limit=195, side=SELL, name="T2")


def cross(size, kind=Kind.FACILITATION, price=210):
    return c.Cross(kind, "T1", "T2", price, size)


def buy(party, size):
    return c.Trade("T1", party, 210, size)


def shown(*responses, size=100, price=210, **rest):
    tickets = [customer(size, 225), firm(size, 195)]
    return floor_after(tickets, *FULL_MARKET, DISCLOSE, c.Show("T1", price), *responses, c.Wait(), **rest)


def most(floor, step):
    """The largest size at which the referee allows the step now."""
    sizes = (size for size in range(1, 201) if not broken(floor.fork().apply(structs.replace(step, size=size))))
    return max(sizes, default=0)


def test_the_whole_list_of_events_for_a_facilitation_and_its_arithmetic():
    floor = shown(offers("M1", 100), book=(Order("C1", SELL, 20, 210),))
    floor.apply(buy(c.BOOK, 20))
    crossed, upheld = floor.apply(cross(32))
    assert crossed == e.Crossed("XYZ", "T1", "T2", 210, 32, Kind.FACILITATION)
    assert isinstance(upheld, e.Upheld)
    assert floor_words.arithmetic(upheld.ruling) == [
        "T1 has 100 to do at 2.10.",
        "Book Customers take 20, leaving 80.",
        "The firm keeps 40% of 80 = 32, leaving 48.",
        "M1 is next, spoke for 100 and gets the 48 left.",
    ]


@pytest.mark.parametrize(
    ("size", "responses", "firm_share"),
    [
        (100, [], 100),
        (100, [offers("M1", 30)], 70),
        (100, [offers("M1", 100)], 40),
        (50, [offers("M1", 100)], 20),
        (49, [offers("M1", 100)], 0),
        (49, [offers("M1", 9)], 40),
        (57, [offers("M1", 100)], 22),
        (100, [offers("S", 100)], 40),
        (100, [offers("B", 30), offers("M1", 100)], 28),
        (100, [offers("B", 30, account=Account.FIRM), offers("M1", 100)], 40),
    ],
)
def test_the_firm_keeps_the_greater_of_forty_percent_and_what_the_crowd_leaves(size, responses, firm_share):
    assert most(shown(*responses, size=size), cross(1)) == firm_share


def test_the_guarantee_is_keyed_on_the_original_size_and_not_on_what_the_book_leaves():
    floor = shown(offers("M1", 100), size=60, book=(Order("C1", SELL, 20, 210),))
    floor.apply(buy(c.BOOK, 20))
    assert most(floor, cross(1)) == 16


def test_a_brokers_customer_behind_an_earlier_voice_is_disputed_so_both_answers_are_lawful():
    responses = offers("M1", 100), offers("B", 30)
    for steps in ([cross(40), buy("M1", 60)], [buy("B", 30), cross(28), buy("M1", 42)]):
        floor = shown(*responses)
        assert [broken(floor.apply(step)) for step in steps] == [[]] * len(steps)


def test_the_cross_and_the_crowd_may_be_filled_in_any_order_and_in_slices():
    for steps in permutations([cross(15), cross(25), buy("M1", 20), buy("M2", 40)]):
        floor = shown(offers("M1", 20), offers("M2", 100))
        assert [broken(floor.apply(step)) for step in steps] == [[]] * 4


@pytest.mark.parametrize(("crossed", "specialist"), [(40, 0), (25, 15)])
def test_the_specialist_is_guaranteed_only_what_the_firm_leaves_of_the_one_forty(crossed, specialist):
    floor = shown(offers("M1", 100), offers("S", 100))
    floor.apply(cross(crossed))
    assert most(floor, buy("S", 1)) == specialist


def test_under_the_rival_reading_the_cap_is_on_the_original_order():
    book = (Order("C1", SELL, 50, 210),)
    floor = shown(offers("M1", 100), offers("S", 100), book=book, reading=Reading(one_forty_of_original=True))
    floor.apply(buy(c.BOOK, 50))
    floor.apply(cross(20))
    assert most(floor, buy("S", 1)) == 12


@pytest.mark.parametrize(
    ("before", "step", "idea"),
    [
        ([], cross(40), "40 is 40% of the whole order"),
        ([], cross(34), "rounds down"),
        ([cross(33)], cross(20), "a second 40%"),
        ([], cross(33, Kind.REGULAR), "the regular cross has no such guarantee"),
        ([cross(33)], buy("S", 20), "The firm's and the Specialist's are the same one"),
    ],
)
def test_a_wrong_number_is_traced_to_its_misconception(before, step, idea):
    floor = shown(offers("M1", 100), offers("S", 100), book=(Order("C1", SELL, 17, 210),))
    for each in (buy(c.BOOK, 17), *before):
        floor.apply(each)
    assert idea in ruling(floor.apply(step)).misconception


def lawful_prices(tickets, kind):
    found = []
    for price in range(195, 226, 5):
        shows = [c.Show(name, price) for name in (("T1", "T2") if kind is Kind.CUSTOMER else ("T1",))]
        disclosures = [DISCLOSE] if kind is Kind.FACILITATION else []
        floor = floor_after(tickets, *MARKET, *disclosures, *shows, c.Wait())
        found += [] if broken(floor.apply(cross(10, kind, price))) else [price]
    return found


def test_each_kind_has_its_own_prices_in_a_market_of_two_dollars_at_two_twenty():
    assert lawful_prices(TWO_CUSTOMERS, Kind.CUSTOMER) == [205, 210, 215]
    assert lawful_prices(WIDE, Kind.REGULAR) == [205, 210, 215]  # at 2.20 the crowd takes it all
    assert lawful_prices(WIDE, Kind.FACILITATION) == [200, 205, 210, 215, 220]


FACILITATION = [c.Ask(), MARKET[1], c.Wait(), DISCLOSE, c.Show("T1", 210), c.Wait()]
REGULAR = [*MARKET, c.Show("T1", 210), c.Wait()]
CUSTOMER = [*MARKET, c.Show("T1", 210), c.Show("T2", 210)]


@pytest.mark.parametrize(
    ("kind", "steps", "left_out", "name"),
    [
        (Kind.FACILITATION, FACILITATION, 0, "no-market-request"),
        (Kind.FACILITATION, FACILITATION, 1, "official-not-told"),
        (Kind.FACILITATION, FACILITATION, 2, "no-time-to-respond"),
        (Kind.FACILITATION, FACILITATION, 3, "not-disclosed"),
        (Kind.FACILITATION, FACILITATION, 4, "not-exposed"),
        (Kind.FACILITATION, FACILITATION, 5, "no-time-to-respond"),
        (Kind.REGULAR, REGULAR, 3, "not-exposed"),
        (Kind.REGULAR, REGULAR, 4, "no-time-to-respond"),
        (Kind.CUSTOMER, CUSTOMER, 2, "no-time-to-respond"),
        (Kind.CUSTOMER, CUSTOMER, 3, "not-exposed"),
        (Kind.CUSTOMER, CUSTOMER, 4, "not-exposed"),
    ],
)
def test_each_step_of_a_procedure_is_needed(kind, steps, left_out, name):
    tickets = TWO_CUSTOMERS if kind is Kind.CUSTOMER else WIDE
    assert broken(floor_after(tickets, *steps).apply(cross(100, kind))) == []
    fewer = steps[:left_out] + steps[left_out + 1 :]
    assert set(broken(floor_after(tickets, *fewer).apply(cross(100, kind)))) == {name}


@pytest.mark.parametrize(
    "extra", [c.Ask(), c.Ask(official=True), c.Show("T1", 210), c.Disclose("T1", c.Disclosure.CUSTOMER), DISCLOSE]
)
def test_extra_notice_costs_no_wait_and_no_entitlement(extra):
    floor = shown(offers("M1", 100))
    assert broken(floor.apply(extra)) == []
    assert most(floor, cross(1)) == 40


def test_any_kind_that_is_lawful_for_the_tickets_is_accepted():
    assert broken(floor_after(TWO_CUSTOMERS, *REGULAR).apply(cross(100, Kind.REGULAR))) == []
    assert broken(floor_after(WIDE, *REGULAR).apply(cross(100, Kind.REGULAR))) == []


@pytest.mark.parametrize(
    ("contra", "kind"),
    [
        (firm(), Kind.CUSTOMER),
        (structs.replace(firm(), holder="BOLT"), Kind.FACILITATION),
        (structs.replace(firm(), account=Account.MARKET_MAKER), Kind.FACILITATION),
        (firm(side=BUY), Kind.REGULAR),
    ],
)
def test_the_tickets_must_fit_the_kind(contra, kind):
    floor = floor_after([customer(), contra], *MARKET, c.Show("T1", 210), c.Wait())
    assert broken(floor.apply(cross(100, kind))) == ["cross-not-eligible"]


def test_a_solicited_ticket_needs_that_disclosure_whatever_the_kind():
    tickets = customer(), structs.replace(firm(), solicited=True)
    assert broken(floor_after(tickets, *REGULAR).apply(cross(100, Kind.REGULAR))) == ["not-disclosed"]
    told = c.Disclose("T1", c.Disclosure.SOLICITED)
    assert broken(floor_after(tickets, told, *REGULAR).apply(cross(100, Kind.REGULAR))) == []


@pytest.mark.parametrize(
    ("step", "names"),
    [
        (c.Submit(Order("C", SELL, 5, 210)), ["book-customer-first", "crowd-priority"]),
        (c.Submit(Order("C", BUY, 5, 210)), ["book-customer-first"]),
        (c.Submit(dealer("D", SELL, 5, 210)), []),
        (c.Submit(dealer("D", SELL, 5, 205)), ["trade-through-book"]),
        (c.Submit(dealer("D", BUY, 5, 215)), ["trade-through-book"]),
        (c.QuoteAway(AwayQuote("ISE", bid=215, bid_size=5)), ["trade-through-away"]),
        (offers("M1", 5, 205), ["crowd-priority"]),
        (bids("M1", 5, 210), []),
    ],
)
def test_a_cross_is_judged_against_the_market_at_that_moment(step, names):
    floor = shown()
    floor.apply(step)
    assert broken(floor.apply(cross(100))) == names


def test_what_is_left_of_the_larger_ticket_keeps_working():
    floor = floor_after([customer(), firm(60)], *FACILITATION)
    assert broken(floor.apply(cross(61))) == ["over-size"]
    assert broken(floor.apply(cross(60))) == []
    assert floor.working() == [floor.broker.tickets["T1"]]


def test_two_tickets_may_not_meet_by_way_of_the_book():
    floor = floor_after([customer(), firm()], *MARKET, c.Book("T1"))
    assert broken(floor.apply(c.Book("T2"))) == ["not-exposed"]


def test_a_firm_ticket_that_was_never_disclosed_changes_nobodys_share():
    floor = floor_after(WIDE, *FULL_MARKET, c.Show("T1", 210), offers("B", 90), offers("S", 100), c.Wait())
    assert most(floor, buy("B", 1)) == 60


def test_a_customer_cross_is_no_larger_than_what_was_shown_on_each_side():
    floor = floor_after(TWO_CUSTOMERS, *MARKET, c.Show("T1", 210), c.Show("T2", 210, 10))
    assert most(floor, cross(1, Kind.CUSTOMER)) == 10
