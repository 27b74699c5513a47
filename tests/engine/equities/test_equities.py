import random
from collections import Counter

import pytest

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.equities import explanation
from floorsim.engine.equities.pairing import nearest_price, pair
from floorsim.engine.equities.post import Session
from floorsim.files.errors import InputError
from floorsim.market.orders import EQUITY_TYPES, Account, AwayQuote, Order, OrderType, Side
from floorsim.sim.situations import situation_file, venues
from floorsim.sim.situations.situation import Situation
from floorsim_ui.cli import check
from support.sampling import sample
from support.stock_market import situation, story, text

NASDAQ = 'away = [{id = "NSDQ", offer = 10.06, offer_size = 200}]'
AT, BETTER, WORSE = (f'stock = {last}\nlast_tick = "minus"' for last in ("19.99", "19.98", "20.00"))  # for a sell plus


def opening(book, *steps, phase="pre-open", **rest):
    return story(book, *steps, phase=phase, **rest)


@pytest.mark.parametrize("phase", ["pre-open", "halted", "paused"])
def test_an_opening_fills_market_interest_then_limits_then_g_then_the_dmm(phase):
    book = ["D sell 900 19.90 dmm", "G sell 100 20 g", "L sell 100 20 loo", "M sell 100 20 manual"]
    book += ["BG sell 100 19.99 g", "W sell 100 20.01 loo", "C sell 100 moc", "X buy 500 moo"]
    assert opening(book, "open 20", phase=phase) == [
        *(("X", seller, 100, 2000) for seller in ("M", "BG", "L", "G", "D")),
        ("cancel", "W", 100),
        {"D": 800, "C": 100},
    ]


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        (BETTER, [("X", "T", 200, 2000), ("X", "L", 100, 2000), {"G": 200, "L": 100}]),
        (AT, [("X", "L", 200, 2000), ("X", "T", 100, 2000), ("cancel", "T", 100), {"G": 200}]),
        (WORSE, [("X", "L", 200, 2000), ("X", "G", 100, 2000), ("cancel", "T", 200), {"G": 100}]),
    ],
)
def test_a_tick_sensitive_moo_is_market_interest_limit_interest_or_left_out(keys, told):
    book = ["G sell 200 20 g", "L sell 200 20", "T sell 200 moo tick", "X buy 300 moo"]
    assert opening(book, "open 20", keys=keys) == told


@pytest.mark.parametrize(
    ("side", "tick", "bound"),
    [("buy", "plus", 1999), ("buy", "minus", 2000), ("sell", "plus", 2000), ("sell", "minus", 2001)],
)
def test_each_tick_sets_its_bound(side, tick, bound):
    record = situation([f"T {side} 100 moc tick"], keys=f'stock = 20\nlast_tick = "{tick}"')
    assert record.post().tick_bound(record.book[0]) == bound


def test_on_a_quote_odd_lot_market_orders_trade_and_the_opening_only_orders_go():
    book = ["A buy 60 moo", "B buy 39", "S sell 99 moo", "I buy 500 20 ioc", "L buy 200 20 loo", "D sell 500 20 dmm"]
    assert opening(book, "open") == [
        ("cancel", "A", 60),
        ("cancel", "S", 99),
        ("cancel", "L", 200),
        ("cancel", "I", 500),
        ("B", "D", 39, 2000),
        {"D": 461},
    ]


@pytest.mark.parametrize(
    ("orders", "keys", "lawful"),
    [
        (["A sell 60 moo", "B sell 40"], "", False),
        (["A sell 100 ioc"], "", False),
        (["A sell 500 moc", "B sell 500 manual", "C sell 500 19.90 loo"], "", True),
        (["A sell 500 moo tick"], BETTER, False),
        (["A sell 500 moo tick"], AT, True),
        (["A sell 500 moo tick"], WORSE, True),
    ],
)
def test_only_a_round_lot_of_market_and_moo_orders_forbids_a_quote(orders, keys, lawful):
    told = opening([*orders, "D buy 900 20 dmm"], "open", keys=keys)
    assert (told[0] != ("breach", "must-open-on-trade")) == lawful


def test_a_price_that_leaves_market_interest_out_changes_nothing_and_another_may_follow():
    record = situation(
        ["X buy 500 moo", "A sell 300 20", "B sell 300 20.05"], "open 20", "open 20.05", phase="pre-open"
    )
    result = check.result(record)
    assert result["breaches"] == [{"step": 1, "rule": "must-fill-left-out", "who": "the DMM"}]
    assert result["rulings"][0]["arithmetic"][-1] == "500 − 300 = 200 short."
    assert (result["opening"], result["resting"]) == ({"opened": True, "price": "20.05", "volume": 500}, {"B": 100})
    assert nearest_price(record.post(), 2000, closing=False) == 2005


def test_a_price_at_which_nobody_meets_opens_on_a_quote():
    result = check.result(situation(["A buy 100 19.99 loo", "B sell 100 20.01"], "open 20", phase="pre-open"))
    assert (result["opening"], result["resting"]) == ({"opened": True, "price": None, "volume": 0}, {"B": 100})


@pytest.mark.parametrize("stop", ["halt", "pause"])
def test_orders_wait_in_a_halt_for_the_reopening_but_an_ioc_mts_is_rejected(stop):
    steps = ("E buy 100 moo", stop, "M buy 100 ioc minimum=100", "I buy 400 20 ioc", "O buy 100 moo", "open 20")
    assert story(["S sell 300 20"], *steps) == [
        ("reject", "E", "nyse-on-the-open"),
        ("reject", "M", "nyse-mts-not-trading"),
        ("O", "S", 100, 2000),
        ("I", "S", 200, 2000),
        ("cancel", "I", 200),
        {},
    ]


def test_a_suspension_holds_orders_and_releases_them_by_time():
    steps = ("suspend", "M buy 100 ioc minimum=100", "L buy 200 20", "I buy 400 20 ioc", "open 20", "resume")
    assert story(["S sell 300 20"], *steps) == [
        ("reject", "M", "nyse-mts-not-trading"),
        "refused",
        ("L", "S", 200, 2000),
        ("I", "S", 100, 2000),
        ("cancel", "I", 300),
        {},
    ]


@pytest.mark.parametrize(
    ("book", "told"),
    [
        (["S sell 100 20", "A buy 100 20.05", "B buy 100 20"], [("A", "S", 100, 2000), {"B": 100}]),
        (["S sell 100 20", "A buy 100 20", "B buy 100 20"], [("A", "S", 100, 2000), {"B": 100}]),
        (
            ["S sell 100 20", "G buy 100 20 g", "A buy 100 20", "H buy 1 20 g"],
            [("A", "S", 100, 2000), {"G": 100, "H": 1}],
        ),
        (["S sell 40 20", "G buy 40 g", "A buy 40"], [("A", "S", 40, 2000), ("cancel", "G", 40), {}]),
        (
            ["S sell 100 20", "A buy 300 20.05", "T sell 100 20.02"],
            [("A", "S", 100, 2000), ("A", "T", 100, 2005), {"A": 100}],
        ),
    ],
)
def test_orders_that_cross_after_an_opening_trade_by_priority_at_the_earlier_price(book, told):
    assert opening(book, "open") == told


@pytest.mark.parametrize(("price", "buyer", "left"), [("20", "A", "G"), ("20.01", "G", "A")])
def test_a_g_order_held_in_a_suspension_yields_only_at_its_own_price(price, buyer, left):
    steps = ("suspend", f"G buy 100 {price} g", "A buy 100 20", "resume")
    assert story(["S sell 100 20"], *steps) == [(buyer, "S", 100, 2000), {left: 100}]


@pytest.mark.parametrize(
    ("minimum", "told"),
    [
        (101, [("reject", "X", "nyse-minimum-trade-size"), {"A": 100, "B": 100}]),
        (100, [("X", "A", 100, 1997), ("cancel", "X", 100), {"B": 100}]),
    ],
)
def test_a_minimum_leaves_out_shares_that_the_orders_own_first_trade_would_bar(minimum, told):
    book, keys = ["A sell 100 19.97", "B sell 100 19.98"], 'stock = 20\nlast_tick = "plus"'
    assert story(book, f"X buy 200 ioc tick minimum={minimum}", keys=keys) == told


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        (BETTER, ["MOC", "TM", "MAN", "BL", "BLOC", "BTL", "BG", "L", "D", "LOC", "TL", "G", "CO"]),
        (AT, ["MOC", "MAN", "BL", "BLOC", "BTL", "BG", "L", "D", "LOC", "TM", "TL", "G", "CO"]),
        (WORSE, ["MOC", "MAN", "BL", "BLOC", "BG", "L", "D", "LOC", "G", "CO"]),
    ],
)
def test_the_close_runs_through_all_thirteen_ranks(keys, line):
    terms = {"CO": "19 co", "G": "20 g", "TL": "20 loc tick", "LOC": "20 loc", "L": "20", "D": "19 dmm"}
    terms |= {"BG": "19 g", "BTL": "19 loc tick", "BLOC": "19 loc", "BL": "19", "MAN": "manual"}
    terms |= {"TM": "moc tick", "MOC": "moc"}
    book = [f"{name} sell 100 {each}" for name, each in terms.items()]
    told = story([*book, f"X buy {100 * len(line)} moc"], "close 20", keys=keys)
    assert told == [
        *(("X", name, 100, 2000) for name in line),
        *(("cancel", name, 100) for name in terms if name not in line),
        {},
    ]


def test_a_better_priced_dmm_is_not_part_of_what_must_close():
    book = ["D sell 900 19.90 dmm", "L sell 300 20 loc", "X buy 500 moc"]
    assert story(book, "close 20") == [("X", "D", 500, 2000), ("cancel", "L", 300), {"D": 400}]


def test_a_closing_offset_order_only_offsets_and_the_dmm_never_meets_himself():
    book = ["A buy 500 20 co", "B sell 500 20 co", "L buy 200 20 loc", "X buy 100 moc"]
    assert story(book, "close 20")[:2] == [("X", "B", 100, 2000), ("cancel", "A", 500)]
    book = ["DB buy 500 20 dmm", "DS sell 500 20 dmm", "X buy 100 moc"]
    assert story(book, "close 20") == [("X", "DS", 100, 2000), {"DB": 500, "DS": 400}]


def test_interest_at_the_price_pairs_off_except_under_the_rival_reading():
    book = ["X buy 100 moc", "B buy 200 20 loc", "S sell 500 20 loc"]
    rivals = ("", "reading = {offsets_only = true}")
    assert [check.result(situation(book, "close 20", keys=keys))["closing"]["volume"] for keys in rivals] == [300, 100]


def test_nothing_trades_after_the_close_until_the_next_opening():
    steps = ("close 20", "X buy 100", "close 20", "end-of-day", "Y buy 100 moo", "open 20.10")
    assert story(["S sell 300 20.10 gtc", "T sell 300 20.05"], *steps) == [
        ("reject", "X", "nyse-changes"),
        "refused",
        ("cancel", "T", 300),
        ("Y", "S", 100, 2010),
        {"S": 200},
    ]


ROUTED, LEFT = ("X", "NSDQ", 200, 1006), {"H": 300, "F": 900}
REJECTED = [("reject", "X", "nyse-minimum-trade-size"), {"R": 500, **LEFT}]


@pytest.mark.parametrize(
    ("order", "told"),
    [
        ("500 10.07 ioc minimum=500", [ROUTED, ("X", "R", 100, 1007), ("X", "R", 200, 1007), {**LEFT, "R": 200}]),
        ("600 10.07 ioc minimum=501", REJECTED),
        ("900 10.08 ioc minimum=801", REJECTED),
        ("100 10.06 ioc minimum=100", REJECTED),
        ("500 10.07 ioc minimum=100 route=false", REJECTED),
        ("500 10.07 ioc route=false", [("cancel", "X", 500), {"R": 500, **LEFT}]),
        (
            "900 10.08 ioc minimum=800 iso",
            [("X", "R", 100, 1007), ("X", "R", 400, 1007), ("X", "H", 300, 1008), ("cancel", "X", 100), {"F": 900}],
        ),
        ("300 10.06", [ROUTED, {"R": 500, **LEFT, "X": 100}]),
    ],
)
def test_the_minimum_counts_hidden_shares_here_and_none_away(order, told):
    book = ["R sell 500 10.07 display=100", "H sell 300 10.08 display=0", "F sell 900 10.09"]
    assert story(book, f"X buy {order}", keys=NASDAQ) == told


@pytest.mark.parametrize("away", ["offer = 10.07", "offer = 10.06, firm = false"])
def test_an_ioc_routes_only_to_a_better_protected_quote(away):
    keys = f'away = [{{id = "NSDQ", offer_size = 200, {away}}}]'
    told = story(["S sell 300 10.07"], "X buy 400 ioc minimum=300", keys=keys)
    assert told == [("X", "S", 300, 1007), ("cancel", "X", 100), {}]


def test_between_auctions_displayed_shares_go_first_and_g_orders_last():
    book = [
        "G sell 100 20 g",
        "R sell 200 20 display=100",
        "L sell 100 20",
        "C sell 100 20 loc",
        "M sell 100 20 manual",
    ]
    assert story(book, "X buy 500") == [
        *(("X", seller, 100, 2000) for seller in "RLRG"),
        ("cancel", "X", 100),
        {"C": 100, "M": 100},
    ]


def test_a_resting_tick_sensitive_order_follows_the_last_sale():
    book, keys = ["S sell 300 20.00", "U sell 100 20.02"], 'stock = 20\nlast_tick = "plus"'
    assert story(book, "T buy 100 tick", "Z sell 50 19.99", "Y buy 350", keys=keys) == [
        ("T", "Z", 50, 1999),
        ("Y", "S", 300, 2000),
        ("Y", "U", 50, 2002),
        {"U": 50, "T": 50},
    ]


def test_only_a_smaller_size_keeps_an_orders_place():
    book = ["A sell 200 20", "B sell 200 20", "C sell 200 20"]
    steps = ('replace id="A" size=300', 'replace id="B" size=100', 'cancel id="C"', "X buy 200 20")
    assert story(book, *steps) == [("cancel", "C", 200), ("X", "B", 100, 2000), ("X", "A", 100, 2000), {"A": 200}]


def test_the_words_show_the_arithmetic_in_shares():
    words = check.in_words("f", situation(["X buy 1500 moc", "G sell 200 19.95 g", "L sell 2000 20"], "close 20"))
    for part in ("NYSE equities", "the imbalance is 1,300 to buy", "1,300 − 1,300 = 0 still to sell"):
        assert part in words
    assert not any(word in words for word in ("contract", "OPRA", "series", "call"))


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (text(["A buy 100 20 fok"]), 'book entry 1: the type "fok" belongs to the options floor'),
        (text(['A buy 100 20 account="specialist"']), 'book entry 1: the account "specialist"'),
        (text([], "A buy 100 stop=20"), 'step 1: "stop" belongs to the options floor'),
        (text([], "halt", "ask"), 'step 2: the step "ask" belongs to the options floor'),
        (text([], keys='crowd = [{id = "M1"}]'), '"crowd" belongs to the options floor'),
        (text([], keys='away = [{id = "nyse"}]'), "kept for this exchange"),
        (text(["A buy 100 20 moc"]), 'its limit twin is "loc"'),
        (text(["A buy 100 loc"]), '"price" is missing'),
        (text(["A buy 100"]), "a market order cannot rest"),
        (text(["A buy 100 moo"]), 'see "phase"'),
        (text(["A buy 100 ioc minimum=100"], phase="pre-open"), "never rests"),
        (text([], "A buy 100 minimum=100"), 'need type = "ioc"'),
        (text([], "A buy 100 ioc minimum=101"), "is more than"),
        (text([], "A buy 100 ioc iso"), "an ISO is a limit order"),
        (text(["A buy 100 moc tick"]), '"last_tick"'),
        (text([], "close"), 'step 1: "price" is missing'),
        *(
            (text(*parts).replace("nyse-equities", "amex-options"), f"{word}.* belongs to NYSE equities")
            for word, parts in {
                'book entry 1: the account "dmm"': (["A buy 1 2 dmm"],),
                'the type "moc"': (["A buy 1 moc"],),
                'step 1: "minimum"': ([], "A buy 5 ioc minimum=2"),
                '"display" of 0': ([], "A buy 5 2 display=0"),
                'the step "close"': ([], "close 2"),
                '"open" with a "price"': ([], "open 2"),
            }.items()
        ),
        ('format = 1\ntickets = [{id = "T", side = "buy", size = 1, account = "dmm"}]', "ticket 1: the account"),
        ('format = 1\ncues = [{on = "ask", steps = [{do = "pause"}]}]', 'cue 1, step 1: the step "pause"'),
        ('format = 1\nphase = "halted"', "belongs to NYSE equities"),
    ],
)
def test_a_file_that_mixes_the_venues_or_its_terms_is_refused(file, message):
    with pytest.raises(InputError, match=message):
        situation_file.loads(file)


def test_each_floor_refuses_the_others_steps():
    refusals = [*Situation().floor().apply(c.Close(200)), *situation([]).floor().apply(c.Ask())]
    assert [type(event) for event in refusals] == [e.Refused, e.Refused]


def a_step(dice, number):
    price = dice.randint(1997, 2003)
    if dice.random() < 0.25:
        away = c.QuoteAway(AwayQuote("NSDQ", price - 2, 200, price + 2, 200))
        rare = [c.Halt(), c.Suspend(), c.Close(price), c.EndOfDay()]
        return dice.choice([c.Open(price), c.Open(price), c.Open(), c.Resume(), away, dice.choice(rare)])
    while True:
        order = Order(
            f"O{number}",
            dice.choice(list(Side)),
            dice.choice((30, 100, 300, 500)),
            dice.choice((price, price, None)),
            dice.choice((Account.CUSTOMER,) * 4 + (Account.DMM,)),
            display=dice.choice((None,) * 4 + (0, 100)),
            type=dice.choice((None,) * 6 + EQUITY_TYPES),
            minimum=dice.choice((None, None, 100)),
            tick_sensitive=dice.random() < 0.15,
        )
        if not venues.order_fault(order):
            return c.Submit(order)


@pytest.mark.parametrize("seed", range(sample(10, thorough=40)))
def test_whatever_happens_no_share_is_lost_no_limit_is_broken_and_what_must_fill_does(seed):
    dice, floor = random.Random(seed), situation([], keys=AT, phase="pre-open").floor()
    sent, gone = {}, Counter()
    for number in range(120):
        step, before = a_step(dice, number), floor.fork().post
        events = floor.apply(step)
        assert all(stage.ruling.finding for stage in explanation.stages(events))
        sent |= {step.order.id: step.order} if isinstance(step, c.Submit) else {}
        for event in events:
            if isinstance(event, e.Traded):
                for name in {event.buyer, event.seller} - {"NSDQ"}:
                    gone[name] += event.size
                    assert sent[name].side.within(event.price, sent[name].price)
                    assert event.rank is e.Rank.AUCTION or sent[name].type in (None, OrderType.G, OrderType.IOC)
            elif isinstance(event, e.Cancelled | e.Rejected):
                gone[event.id] += getattr(event, "size", sent[event.id].size)
            elif isinstance(event, e.Paired):
                assert event.pairing == pair(before, step.price, closing=isinstance(step, c.Close))
                assert all(x.filled == x.size for x in event.pairing.places if x.tier and x.tier.must)
        left = Counter({name: entry.left for name, entry in floor.post.entries.items()})
        assert left + gone == {name: order.size for name, order in sent.items()}
        if floor.post.session is Session.OPEN:
            bids, offers = (
                [p for p, x in floor.post.book(side) if x.order.account is not Account.DMM] for side in Side
            )
            assert max(bids, default=0) < min(offers, default=9999)
