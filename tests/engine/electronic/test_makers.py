import pytest

from floorsim.engine import commands as c
from floorsim.engine.electronic import obligations
from floorsim.engine.electronic.obligations import Maker
from support.electronic_market import (
    BUY,
    SELL,
    away,
    buy,
    customer,
    do,
    lines,
    maker,
    market,
    queue,
    resting,
    story,
    two_sided,
)

TRADE, RISK = ("trade", "IN", "Mo", 1, 130), ("note", "risk-limit")


def guarded(*more, **rest):
    return market(*two_sided(110, 130, 100), *more, **{"risk": {"M": 5}, **rest})


def lift(floor, *times):
    """Buy one lot at each time, and tell what the last did."""
    return [story(do(floor, customer("IN", BUY, 1, 130), at)) for at in times][-1]


def pulled(**sizes):
    return [RISK, *(("cancel", name, size, "risk-limit") for name, size in sizes.items())]


def test_the_fifth_trade_in_a_second_cancels_his_quotes_and_orders_in_the_class():
    others = maker("O", BUY, 7, 100, owner="M", quote=False), maker("J", SELL, 8, 300, owner="M", series="JUL")
    floor = guarded(*others, maker("N", SELL, 9, 135), series={"APR": "XYZ Apr 50 call", "JUL": "XYZ Jul 50 call"})
    assert lift(floor, 3, 3.2, 3.4, 3.6) == [TRADE]
    assert lift(floor, 3.999) == [TRADE, *pulled(Mb=100, O=7, Mo=95, J=8)]
    assert resting(floor) == {"N": 9}


def test_the_second_rolls_and_leaves_out_a_trade_exactly_that_old():
    floor = guarded()
    assert lift(floor, 0.4, 0.6, 0.8, 1.2, 1.4) == [TRADE]
    assert lift(floor, 1.5) == [TRADE, *pulled(Mb=100, Mo=94)]


def test_the_limit_is_fifty_by_default():
    floor = guarded(risk={})
    assert lift(floor, *[1] * 49) == [TRADE]
    assert lift(floor, 1) == [TRADE, *pulled(Mb=100, Mo=50)]


def test_trades_against_his_orders_do_not_count():
    floor = market(maker("Mo", SELL, 100, 130, owner="M", quote=False), risk={"M": 5})
    assert (lift(floor, *[1] * 6), resting(floor)) == ([TRADE], {"Mo": 94})


def test_the_incoming_order_finishes_before_the_bulk_cancel():
    floor = guarded(maker("M2", SELL, 10, 135, owner="M"))
    lift(floor, 1, 1, 1, 1)
    done = [("trade", "IN", "Mo", 96, 130), ("trade", "IN", "M2", 3, 135)]
    assert story(do(floor, customer("IN", BUY, 99, 135), 1)) == [*done, *pulled(Mb=100, M2=7)]


def test_what_his_own_quote_takes_counts():
    floor = market(*(customer(name, SELL, 2, 130) for name in "ABCDE"), risk={"M": 5})
    taken = [("trade", "M", name, 2, 130) for name in "ABCDE"]
    assert story(do(floor, maker("M", BUY, 13, 130))) == [*taken, ("rest", "M", 3, 130), *pulled(M=3)]


def test_his_quotes_but_not_his_orders_are_rejected_until_he_enables_them():
    floor, quote = guarded(), maker("Mo", SELL, 20, 130, owner="M")
    lift(floor, *[1] * 5)
    assert story(do(floor, quote, 1)) == pulled(Mo=20)
    assert story(do(floor, maker("O", BUY, 7, 100, owner="M", quote=False), 1)) == [("rest", "O", 7, 100)]
    assert story(do(floor, c.Enable("M"), 1)) == [RISK]
    assert story(do(floor, quote, 1)) == [("rest", "Mo", 20, 130)]
    assert lift(floor, 1, 1, 1, 1) == [TRADE]


TOO_WIDE = [("note", "quote-width"), ("cancel", "Mo", 10, "quote-width")]


@pytest.mark.parametrize("phase", ["open", "pre-open"])
def test_a_quote_more_than_five_dollars_wide_is_rejected_and_the_old_one_stands(phase):
    floor = market(*two_sided(110, 130), phase=phase)
    assert story(do(floor, maker("Mo", SELL, 9, 610, owner="M"))) == [("note", "changed-quote"), ("rest", "Mo", 9, 610)]
    assert story(do(floor, maker("Mo", SELL, 10, 620, owner="M"))) == TOO_WIDE
    assert queue(floor, SELL, 610) == [("Mo", 9)]


@pytest.mark.parametrize(("phase", "expected"), [("pre-open", [("rest", "Mo", 10, 710)]), ("open", TOO_WIDE)])
def test_the_desk_can_allow_more_than_five_dollars_only_for_the_opening(phase, expected):
    bid, offer = two_sided(110, 710)
    floor = market(bid, phase=phase)
    do(floor, c.Override(600))
    assert story(do(floor, offer)) == expected


def test_the_width_binds_neither_his_orders_nor_another_maker():
    floor = market(*two_sided(110, 130))
    assert story(do(floor, maker("O", SELL, 5, 900, owner="M", quote=False))) == [("rest", "O", 5, 900)]
    assert story(do(floor, maker("N", SELL, 5, 900))) == [("rest", "N", 5, 900)]


@pytest.mark.parametrize("change", [maker("M", BUY, 9, 110), c.Replace("M", size=9)])
def test_even_a_smaller_quote_loses_its_place(change):
    floor = market(maker("M", BUY, 10, 110), maker("N", BUY, 10, 110))
    assert story(do(floor, maker("M", BUY, 10, 110))) == [("refuse", "M is unchanged, and keeps its place.")]
    assert story(do(floor, change)) == [("note", "changed-quote"), ("rest", "M", 9, 110)]
    assert queue(floor, BUY, 110) == [("N", 10), ("M", 9)]


def test_a_quote_trades_at_once_here_and_is_posted_across_an_away_market():
    floor = market(*two_sided(110, 130), away("X", offer=135))
    assert story(do(floor, maker("N", BUY, 14, 140))) == [("trade", "N", "Mo", 10, 130), ("rest", "N", 4, 140)]


def test_a_quote_held_back_by_a_better_away_price_trades_when_that_goes():
    floor = market(*two_sided(110, 130), away("X", offer=125, size=3))
    assert story(do(floor, maker("N", BUY, 4, 130))) == [("rest", "N", 4, 130)]
    assert story(buy(floor, 3, 125)) == [("trade", "IN", "X", 3, 125), ("trade", "N", "Mo", 4, 130)]


@pytest.mark.parametrize(
    ("who", "quoted", "outage", "met"),
    [
        (Maker.SPECIALIST, (140, 112), 0, True),  # 252 of 280 is 90%, though the second issue has 80%
        (Maker.SPECIALIST, (140, 111), 0, False),
        (Maker.DIRECTED, (140, 112), 0, True),
        (Maker.DIRECTED, (140, 111), 0, False),
        (Maker.MARKET_MAKER, (84, 84), 0, True),
        (Maker.MARKET_MAKER, (140, 83), 0, False),  # 80% together, but 59% in one
        (Maker.SPECIALIST, (117,), 10, True),  # 117 of 130
        (Maker.DIRECTED, (117,), 10, False),
        (Maker.MARKET_MAKER, (78,), 10, False),
    ],
)
def test_quoting_in_a_month_of_140_hours(who, quoted, outage, met):
    assert obligations.quoting(who, quoted, 140, outage)[0] is met


def test_a_near_miss_is_never_rounded_up_to_a_pass():
    assert lines(obligations.appointment(14_999, 5_001)[1]) == [
        "The maker needs 75%. That is not met.",
        "14,999 + 5,001 = 20,000 contracts.",
        "14,999 ÷ 20,000 ≈ 74.9%.",
    ]


def test_three_quarters_of_his_contracts_are_in_his_appointment():
    volumes = (900, 300), (899, 300), (1, 0), (0, 1)
    assert [obligations.appointment(*each)[0] for each in volumes] == [True, False, True, False]


def test_permits():
    assert [obligations.permits(n)[0] for n in (1, 100, 101, 250, 251, 750, 751, 5000)] == [1, 1, 2, 2, 3, 3, 4, 4]


@pytest.mark.parametrize(("quoted", "hours", "outage"), [((), 140, 0), ((141,), 140, 0), ((0,), 10, 10)])
def test_impossible_hours_are_refused(quoted, hours, outage):
    with pytest.raises(ValueError, match="hours quoted"):
        obligations.quoting(Maker.SPECIALIST, quoted, hours, outage)


def test_a_quarter_with_no_trades_is_refused():
    with pytest.raises(ValueError, match="contracts traded"):
        obligations.appointment(0, 0)
