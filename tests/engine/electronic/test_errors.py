import pytest

from floorsim.engine import commands as c
from floorsim.market.orders import Account
from support.electronic_market import BUY, SELL, away, do, market, story, two_sided, words

CUSTOMER, FIRM, MAKER = Account.CUSTOMER, Account.FIRM, Account.MARKET_MAKER
STANDS, LATE, BUST = ("stands", None), ("late", None), ("bust", None)
ELSEWHERE = (away("X", 120, 135),)


def review(side=BUY, price=190, by=MAKER, against=MAKER, minutes=1, quotes=ELSEWHERE, **rest):
    return do(market(*quotes), c.Review(side, price, by, against, minutes, **rest))


def ruled(*claim, **rest):
    (event,) = review(*claim, **rest)
    return event.outcome, event.price


@pytest.mark.parametrize(
    ("theoretical", "least"),
    [(199, 25), (200, 40), (500, 40), (501, 50), (1000, 50), (1001, 80), (2000, 80), (2001, 100)],
)
def test_the_minimum_amount_goes_by_the_theoretical_price_and_is_enough(theoretical, least):
    buys = [ruled(BUY, theoretical + gap, FIRM, quotes=[away("X", 5, theoretical)]) for gap in (least - 1, least)]
    sells = [ruled(SELL, theoretical - gap, FIRM, quotes=[away("X", theoretical, 3000)]) for gap in (least - 1, least)]
    assert buys == sells == [STANDS, BUST]


def test_a_bargain_is_no_error_to_the_one_who_had_it():
    assert [ruled(BUY, 40), ruled(SELL, 290)] == [STANDS, STANDS]


def test_the_minimum_amount_is_not_tripled_for_a_long_dated_series():
    (event,) = do(market(*ELSEWHERE, months=24), c.Review(BUY, 160, FIRM, FIRM, 1))
    assert (event.outcome, event.price) == BUST


@pytest.mark.parametrize(
    ("side", "price", "theoretical", "adjusted"),
    [(BUY, 400, 299, 314), (BUY, 400, 300, 330), (SELL, 200, 299, 284), (SELL, 200, 300, 270), (SELL, 0, 25, 10)],
)
def test_two_makers_are_adjusted_by_15_cents_or_30_from_three_dollars(side, price, theoretical, adjusted):
    assert ruled(side, price, quotes=[away("X", theoretical, theoretical)]) == ("adjust", adjusted)


@pytest.mark.parametrize(
    ("by", "against", "expected"),
    [
        (Account.SPECIALIST, Account.E_SPECIALIST, ("adjust", 150)),
        (MAKER, CUSTOMER, BUST),
        (CUSTOMER, MAKER, BUST),
        (MAKER, Account.BROKER_DEALER, BUST),
        (FIRM, FIRM, BUST),
    ],
)
def test_a_trade_is_busted_unless_both_parties_are_makers(by, against, expected):
    assert ruled(by=by, against=against) == expected


def test_the_theoretical_price_is_the_most_liquid_market_and_not_the_nbbo():
    quotes = *two_sided(120, 125, 900), away("X", 120, 130, 500), away("Y", 110, 145, 5, most_liquid=True)
    assert [ruled(BUY, price, quotes=quotes) for price in (165, 170)] == [STANDS, ("adjust", 160)]


def test_where_none_is_marked_the_largest_market_is_the_most_liquid():
    quotes = away("X", 120, 130, 30), away("Y", 110, 145, 20, bid_size=50), away("Z", 115, 140, 25)
    assert ruled(quotes=quotes) == ("adjust", 160)


def test_the_staff_set_the_price_only_where_no_other_exchange_quotes():
    refusal = 'No other exchange has an offer, so the review needs a "theoretical" price.'
    assert story(review(quotes=two_sided(120, 135))) == [("refuse", refusal)]
    assert ruled(quotes=[away("X", bid=120)], theoretical=155) == ("adjust", 170)
    assert ruled(theoretical=155) == ("adjust", 150)


@pytest.mark.parametrize(
    ("by", "opening", "allowed"),
    [
        (MAKER, False, 5),
        (Account.SPECIALIST, False, 5),
        (FIRM, False, 20),
        (CUSTOMER, False, 20),
        (MAKER, True, 5),
        (FIRM, True, 20),
        (CUSTOMER, True, 420),  # from 9:30 to 4:30
    ],
)
def test_notice_is_in_time_up_to_the_deadline(by, opening, allowed):
    assert [ruled(by=by, against=FIRM, minutes=allowed + over, opening=opening) for over in (0, 0.1)] == [BUST, LATE]


def test_lateness_is_checked_before_the_threshold():
    assert ruled(price=135, minutes=6) == LATE


@pytest.mark.parametrize(
    ("against", "minutes", "price", "expected"),
    [
        (MAKER, 10, 140, ("adjust", 140)),
        (MAKER, 10, None, BUST),
        (MAKER, 11, 140, ("adjust", 150)),
        (MAKER, 11, None, ("adjust", 150)),
        (CUSTOMER, 30, 140, ("adjust", 140)),
        (CUSTOMER, 31, 140, BUST),
    ],
)
def test_the_parties_may_agree_otherwise_in_time(against, minutes, price, expected):
    assert ruled(against=against, agreed=c.Agreement(minutes, price)) == expected


@pytest.mark.parametrize(
    ("price", "minutes", "appeal", "expected"),
    [
        (190, 1, None, ("adjust", 150, 0)),
        (190, 1, c.Appeal.UPHELD, ("adjust", 150, 50_000)),
        (190, 1, c.Appeal.OVERTURNED, ("stands", None, 0)),
        (155, 1, c.Appeal.UPHELD, ("stands", None, 50_000)),
        (155, 1, c.Appeal.OVERTURNED, ("adjust", 150, 0)),
        (190, 6, c.Appeal.OVERTURNED, ("late", None, 0)),
    ],
)
def test_only_a_lost_appeal_costs_500_dollars(price, minutes, appeal, expected):
    assert [(x.outcome, x.price, x.fee) for x in review(price=price, minutes=minutes, appeal=appeal)] == [expected]


def test_a_review_is_explained_with_its_arithmetic():
    assert words(review(SELL, 85, minutes=4)) == [
        "A Market Maker, which includes a Specialist, has 5 minutes. 4 is in time.",
        "It is an obvious error.",
        "The theoretical price is the bid of X, the most liquid market, 1.20.",
        "At that price the minimum amount is 0.25.",
        "1.20 − 0.85 = 0.35, which reaches it.",
        "Both parties are Market Makers, so the price is adjusted to 1.20 − 0.15 = 1.05.",
    ]
