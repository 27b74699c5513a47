import random
from itertools import product

import pytest

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.outcry.complex import legs
from floorsim.engine.rules import Standing
from floorsim.engine.state import leg_search
from floorsim.files.errors import InputError
from floorsim.market import strategies
from floorsim.market.orders import Account, Order, OrderType
from floorsim.market.tickets import Leg, Ticket, opposite_legs
from floorsim.sim import drill_session
from floorsim.sim.crowd import playable
from floorsim.sim.situations import situation_file
from floorsim.sim.solver import solver
from floorsim.sim.talk import step_words, talk
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.wording import floor_words
from support.floors import BUY, SELL, broken, floor_after, played, ruling, situation
from support.sampling import sample

SERIES = {"A": "XYZ Apr 20 call", "B": "XYZ Jul 20 call", "C": "XYZ Oct 20 call"}
CALENDAR = (Leg("A", BUY), Leg("B", SELL))
RATIO = (Leg("A", BUY, 2), Leg("B", SELL))


def book(customers="", wide=20, size=20):
    """1.00 and 2.00 bid. `customers` names the sides that are theirs: A for its bid, a for its offer."""
    return tuple(
        Order(f"{key}{side.noun}", side, size, bid + wide * (side is SELL), account, key)
        for key, bid in (("A", 100), ("B", 200))
        for side, mark in ((BUY, key), (SELL, key.lower()))
        for account in [Account.CUSTOMER if mark in customers else Account.FIRM]
    )


def spread(limit=-90, shape=CALENDAR, size=50, name="T1", **terms):
    return Ticket(name, BUY, size, limit, legs=shape, holder="ACME", **terms)


def asked(*answers, tickets=None, **rest):
    return floor_after(tickets or [spread()], c.Ask(), *answers, c.Wait(), series=SERIES, **{"book": book()} | rest)


def net(who, paid, size=50, **terms):
    return c.Respond(who, size, net=paid, **terms)


def trade(who, a, b, size=50):
    return c.Trade("T1", who, 0, size, {"A": a, "B": b})


def test_a_complex_trade_prints_each_leg_in_ratio():
    floor = asked(net("M1", 0), tickets=[spread(0, RATIO, 30)])
    events = floor.apply(trade("M1", 104, 208, 30))
    assert events == [
        e.Traded("A/B", "T1", "M1", 0, 30, e.Rank.CROWD),
        e.LegTraded("A", "T1", "M1", 104, 60, None),
        e.LegTraded("B", "M1", "T1", 208, 30, None),
        e.Upheld(ruling(events)),
    ]
    assert (
        floor_words.arithmetic(ruling(events))[0]
        == "T1 buys 2 × Apr 20 calls at 1.04, sells the Jul 20 calls at 2.08: 2 × 1.04 − 2.08 = even."
    )
    assert floor.balance(floor.broker.tickets["T1"]) == 0


def test_the_leg_test_shows_its_arithmetic_for_both_parties():
    found = ruling(asked(net("M1", -100), book=book("AaBb", 5)).apply(trade("M1", 102, 202)))
    assert (found.rule.name, found.finding) == ("complex-priority", "T1 and M1 better no book Customer by a full MPV.")
    assert floor_words.arithmetic(found)[:3] == [
        "T1 buys the Apr 20 calls at 1.02, sells the Jul 20 calls at 2.02: 2.02 − 1.02 = 1.00 credit.",
        "Customer Abid's bid in the Apr 20 calls is 1.00. "
        "T1, buying at 1.02, betters it by 0.02, less than the MPV of 0.05.",
        "Customer Boffer's offer in the Jul 20 calls is 2.05. "
        "T1, selling at 2.02, betters it by 0.03, less than the MPV of 0.05.",
    ]


def test_book_customers_who_make_the_net_trade_first_and_then_the_crowd_may():
    floor = asked(net("M1", -95), book=book("AaBb", 5))
    assert broken(floor.fork().apply(trade("M1", 105, 200))) == ["complex-priority"]
    assert floor.apply(trade(c.BOOK, 105, 200, 20))[1:3] == [
        e.LegTraded("A", "T1", "Aoffer", 105, 20, e.Rank.BOOK_CUSTOMER),
        e.LegTraded("B", "Bbid", "T1", 200, 20, e.Rank.BOOK_CUSTOMER),
    ]
    assert broken(floor.apply(trade("M1", 105, 200, 30))) == []


def test_legs_that_miss_the_members_net_are_told_so():
    (breach,) = asked(net("M1", -100)).apply(trade("M1", 110, 214))
    assert breach.ruling.finding == "Your legs make 1.04 credit, and M1 said 1.00 credit."


def in_a(who, price, size):
    return c.Respond(who, size, offer=price, series="A")


@pytest.mark.parametrize(
    ("answers", "customers", "step", "names"),
    [
        ([net("M1", -100, 20), net("M2", -100)], "", trade("M2", 110, 210, 30), []),
        ([net("M1", -100, 20), net("M2", -100)], "", trade("M2", 110, 210, 31), ["crowd-priority"]),
        ([net("M1", -100), net("M2", -95)], "", trade("M2", 110, 205), ["crowd-priority"]),
        ([net("M1", -100), net("S", -100)], "", trade("M1", 110, 210), []),
        (
            [net("M1", -100, 60, together=True), net("M2", -100, 40, together=True)],
            "",
            trade("M1", 110, 210, 31),
            ["crowd-priority"],
        ),
        ([net("M1", -130), net("M2", -100)], "", trade("M2", 110, 210), []),  # no legs in the book make 1.30
        ([net("M1", -100)], "", trade("M1", 110, 211), ["over-size"]),
        ([net("M1", -85)], "", trade("M1", 115, 200), ["outside-limit"]),
        ([net("M1", -100)], "", trade("M1", 99, 199), ["trade-through-book", "trade-through-book"]),
        ([net("M1", -100)], "", trade(c.BOOK, 120, 200, 20), ["outside-limit", "crowd-priority"]),
        ([in_a("M1", 110, 30), net("M2", -90)], "B", trade("M2", 115, 205), ["crowd-priority"]),
        ([in_a("M1", 110, 30), net("M2", -90)], "B", trade("M2", 115, 205, 30), []),
        ([in_a("M1", 110, 30), net("M2", -90)], "B", trade("M1", 110, 200, 20), []),
        ([in_a("M1", 110, 30), net("M2", -90)], "B", trade("M1", 110, 200, 21), ["over-size"]),
        ([net("M2", -90), in_a("M1", 110, 30)], "B", trade("M1", 110, 200, 20), ["crowd-priority"]),
        ([in_a("M1", 110, 30), net("M2", -90)], "", trade("M2", 115, 205), []),  # nobody in the crowd has the other leg
        (
            [in_a("M1", 110, 30), c.Respond("M3", 40, 205, series="B"), net("M2", -95)],
            "",
            trade("M2", 110, 205),
            ["crowd-priority"],
        ),
        (
            [in_a("M1", 110, 30), c.Respond("M3", 40, 205, series="B"), net("M2", -95)],
            "",
            trade("M1", 110, 205, 30),
            [],
        ),
    ],
)
def test_who_trades_first(answers, customers, step, names):
    assert broken(asked(*answers, book=book(customers)).apply(step)) == names


@pytest.mark.parametrize("step", [trade("M1", 110, 205), trade("M2", 110, 210)])
def test_the_first_response_and_a_later_better_one_are_both_accepted(step):
    assert ruling(asked(net("M1", -95), net("M2", -100)).apply(step)).rule.standing is Standing.OPEN


def test_only_the_one_for_one_part_has_priority_over_a_book_customer():
    floor = asked(net("M1", -10), tickets=[spread(0, RATIO)], book=book("Ab"))
    assert broken(floor.fork().apply(trade("M1", 100, 210))) == ["complex-priority", "book-customer-first"]
    assert broken(floor.apply(trade("M1", 101, 212))) == []


@pytest.mark.parametrize(
    "step", [c.Cross("facilitation", "T1", "T2", -100, 40), c.Cross("facilitation", "T2", "T1", 100, 40)]
)
def test_two_complex_tickets_are_facilitated_whichever_is_named_first(step):
    step = c.Cross(c.CrossKind(step.kind), step.buy, step.sell, step.price, step.size)
    tickets = [
        spread(-100, size=100),
        spread(100, opposite_legs(CALENDAR), 100, "T2", account=Account.FIRM),
    ]
    floor = asked(c.Respond("M3", 50, 95, 105), tickets=tickets, book=book("A"))
    for each in (c.Disclose("T1", c.Disclosure.FACILITATION), c.Show("T1", -100), net("M1", -100, 100), c.Wait()):
        assert broken(floor.apply(each)) == []
    assert broken(floor.fork().apply(c.Cross(step.kind, "T1", "T2", 0, 40, {"A": 102, "B": 202}))) == [
        "complex-priority"
    ]
    assert broken(floor.fork().apply(c.Cross(step.kind, "T1", "T2", -100, 41))) == ["crowd-priority"]
    assert [(x.series, x.buyer, x.price, x.size) for x in floor.apply(step)[1:3]] == [
        ("A", "T1", 111, 40),
        ("B", "T2", 211, 40),
    ]


def test_a_cross_may_not_pass_better_single_series_responses_and_the_solver_takes_them():
    tickets = [spread(-90), spread(90, opposite_legs(CALENDAR), name="T2", account=Account.FIRM)]
    answers = in_a("M1", 105, 50), c.Respond("M2", 50, 215, series="B"), c.Respond("M3", 50, 85, 115)
    shown = c.Disclose("T1", c.Disclosure.FACILITATION), c.Show("T1", -90), c.Wait()
    floor = floor_after(tickets, c.Ask(), *answers, c.Wait(), *shown, series=SERIES, book=book())
    assert solver.next_move(floor).command == c.Trade("T1", "M1", -110, 50, {"A": 105, "B": 215})
    assert broken(floor.apply(c.Cross(c.CrossKind.FACILITATION, "T1", "T2", -90, 50))) == ["crowd-priority"]


def test_leg_by_leg_the_ticket_still_takes_the_leg_test_and_the_crowd_its_shares():
    together = [c.Respond(who, 50, offer=100, series="A", together=True) for who in ("M1", "M2")]
    answers = *together, c.Respond("M3", 50, 220, series="B")
    assert broken(asked(*answers, book=book("Ab")).apply(trade("M1", 100, 220))) == ["complex-priority"]
    events = asked(*answers).apply(trade("M1", 100, 220))
    assert [(x.seller, x.size) for x in events[1:4]] == [("M1", 25), ("M2", 25), ("T1", 50)]
    assert broken(events) == []


def test_a_market_asked_in_every_leg_is_a_market_and_an_all_or_none_may_take_the_legs():
    asks = c.Ask(series="A"), in_a("M1", 110, 50), c.Wait(), c.Ask(series="B"), c.Respond("M2", 50, 205), c.Wait()
    floor = floor_after(
        [spread(type=OrderType.AON)], *asks, c.Disclose("T1", c.Disclosure.TERMS), series=SERIES, book=book()
    )
    assert broken(floor.apply(trade("M1", 110, 205))) == []


def plainly_lawful(orders, shape, prices):
    """The rules on legs, written out again with no regard for speed."""
    if any(o.side.other.prefers(o.price, prices[o.series]) for o in orders):
        return False
    customers = [o for o in orders if o.is_customer]
    for party in (shape, opposite_legs(shape)):
        mine = [[o.price for o in customers if (o.series, o.side) == (leg.series, leg.side)] for leg in party]
        gains = [
            prices[x.series] - max(p) if x.side is BUY else min(p) - prices[x.series]
            for x, p in zip(party, mine, strict=True)
            if p
        ]
        if gains and max(gains) < 5:
            return False
    heavy = {leg.series for leg in shape if leg.ratio > min(x.ratio for x in shape)}
    return not any(o.series in heavy and o.price == prices[o.series] for o in customers)


@pytest.mark.parametrize("seed", range(sample(10, thorough=40)))
def test_the_search_finds_legs_for_exactly_the_nets_that_have_lawful_ones(seed):
    dice = random.Random(seed)
    shape = tuple(
        Leg(key, dice.choice([BUY, SELL]), dice.choice([1, 1, 2, 3])) for key in "ABC"[: dice.choice([2, 2, 3])]
    )
    spans = {leg.series: (bid := dice.randrange(50, 250, 5), bid + dice.choice([5, 10])) for leg in shape}
    orders = tuple(
        Order(f"{key}{side}", side, 10, price, dice.choice([Account.CUSTOMER, Account.FIRM]), key)
        for key, span in spans.items()
        for side, price in zip((BUY, SELL), span, strict=True)
    )
    floor = situation(spread(None, shape), series=SERIES, book=orders).floor()
    ticket, nets = floor.broker.tickets["T1"], {}
    for chosen in product(*(range(low - 1, high + 2) for low, high in spans.values())):
        prices = dict(zip(spans, chosen, strict=True))
        lawful = plainly_lawful(orders, shape, prices)
        assert lawful == (not legs.judge(floor, ticket, "M1", prices)[0]), prices
        nets[legs.net(shape, prices)] = nets.get(legs.net(shape, prices)) or lawful
    for paid, possible in nets.items():
        found = leg_search.lawful_prices(floor, ticket.legs, paid)
        assert (found is not None) == possible, paid
        assert not found or (legs.net(shape, found), plainly_lawful(orders, shape, found)) == (paid, True)


@pytest.mark.parametrize(
    ("names", "weights", "name"),
    [
        (["Apr 20 call", "Apr 22.5 call"], [1, -1], "XYZ Apr 20/22.5 call vertical"),
        (["Apr 20 put", "July 20 Puts"], [-1, 1], "XYZ Apr/Jul 20 put calendar"),
        (["Apr 20 call", "Apr 20 put"], [1, 1], "XYZ Apr 20 straddle"),
        (["Apr 25 call", "Apr 20 put"], [-1, -1], "XYZ Apr 25/20 strangle"),
        (["Apr 20 call", "Apr 25 call", "Apr 30 call"], [1, -2, 1], "XYZ Apr 20/25/30 call butterfly"),
        (["Apr 20 call", "Apr 25 call"], [1, -2], "XYZ Apr 20/25 call 1×2 ratio spread"),
        (["near", "far"], [1, -1], "XYZ near/XYZ far spread"),
    ],
)
def test_a_strategy_is_named_from_its_legs(names, weights, name):
    shape = tuple(Leg(str(n), BUY if weight > 0 else SELL, abs(weight)) for n, weight in enumerate(weights))
    assert strategies.name(shape, {str(n): f"XYZ {each}" for n, each in enumerate(names)}) == name


VIEW = played(situation(spread(), series=SERIES, book=book())).view()
TRADE = c.Trade("T1", "M1", -100, 30, {"A": 102, "B": 202})


@pytest.mark.parametrize(
    ("step", "lines"),
    [
        (c.Ask(), ["how's the market", "how's the spread", "market in the calendar", "how's the market in A/B"]),
        (c.Ask(series="B"), ["how's the market in B", "how's the Jul 20 call", "how are the Jul calls"]),
        (c.Ask(), ["how's the Apr/Jul 20 call spread"]),
        (
            TRADE,
            ["sell 30 to M1 at 1.00 credit, A at 1.02, B at 2.02", "trade 30 with M1 and the book: A 1.02, B 2.02"],
        ),
        (c.Show("T1", -100), ["50 at 1.00 credit", "50 at 1.00", "1.00 credit for 50", "offer at a credit of 1"]),
        (c.Show("T1", 0, 20), ["even for 20", "20 at even money"]),
        (c.Show("T1", 5), ["pay .05 debit", "0.05 debit for 50"]),
        (
            TRADE,
            [
                "trade 30 with M1: A at 1.02, B at 2.02",
                "sell 30 to m1 b 2.02 a 1.02",
                "sell 30 spreads to M1 at 1.02 and 2.02",
            ],
        ),
        (TRADE, ["buy A at 1.02 and sell B at 2.02, 30 with M1"]),
    ],
)
def test_spread_language(step, lines):
    assert [talk.read(line, VIEW) for line in lines] == [[step]] * len(lines)


def test_a_preview_spells_out_each_side_and_the_credit():
    assert step_words.preview(TRADE, VIEW) == (
        "For T1, 30 with M1: buy the Apr 20 calls at 1.02, sell the Jul 20 calls at 2.02: 1.00 credit"
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("buy 30 from M1 at 1.02 and 2.02", "T1 is an order to sell the spread"),
        ("sell 30 to M1 at .99 credit, A at 1.02, B at 2.02", "Those legs come to 1.00 credit"),
        ("buy 30 A from M1 at 1.02", "Name whoever answered for one leg"),
        ("sold", "a price for each leg"),
        ("trade 30 with M1 at 1.00 credit", "must come to 1.00 credit"),
        ("trade 30 with M1: A at 1.02", "a price for each leg"),
        (
            "trade 30 with M1: sell A at 1.02, buy B at 2.02",
            "T1 is an order to buy the Apr 20 calls, sell the Jul 20 calls",
        ),
    ],
)
def test_what_a_spread_phrase_lacks_is_said(line, words):
    with pytest.raises(UnreadableError, match=words):
        talk.read(line, VIEW)


FILE = """format = 1
series = {A = "XYZ Apr 20 call", B = "XYZ Jul 20 call"}
crowd = [{id = "M1"}]
tickets = [{id = "T1", size = 5, limit = "1 cr", legs = [{series = "a", side = "buy"}, {series = "B", side = "sell"}]}]
steps = [{do = "ask"}, {do = "respond", who = "M1", net = -1, size = 5}, {do = "wait"},
  {do = "trade", ticket = "T1", with = "M1", size = 5, legs = {a = 1.00, B = 2.00}}]
"""


def test_a_complex_file_reads_writes_and_plays():
    read = situation_file.loads(FILE)
    assert (read.tickets[0].limit, read.steps[-1].command) == (-100, c.Trade("T1", "M1", -100, 5, {"A": 100, "B": 200}))
    assert situation_file.loads(situation_file.dumps(read)) == read
    assert drill_session.model(playable.as_drill(read)).grade().score == 100


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('series = "B"', 'series = "Q"', 'ticket 1, leg 2: unknown series "Q"; choose from A, B'),
        ('series = "B"', 'series = "A"', 'ticket 1: "legs" needs 2 to 4 different series'),
        (", B = 2.00", "", 'step 4: "legs" needs one price for each of A, B'),
        (
            "size = 5, legs = {",
            "size = 5, price = 1, legs = {",
            'step 4: the legs come to 1.00 credit, and "price" says 1.00 debit',
        ),
        (", legs = {a = 1.00, B = 2.00}", "", 'step 4: "price" is missing'),
        ("net = -1", 'bid = -1, series = "A"', "step 2: a bid or an offer in one series cannot be below zero"),
        (
            ", legs = [",
            ', side = "sell", legs = [',
            'ticket 1: a ticket with "legs" has no "side" or "series" of its own',
        ),
    ],
)
def test_a_broken_complex_file_is_refused_with_the_place_and_the_cause(old, new, message):
    with pytest.raises(InputError) as refusal:
        situation_file.loads(FILE.replace(old, new))
    assert str(refusal.value) == message
