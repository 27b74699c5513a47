import pytest
from hypothesis import given
from hypothesis import strategies as st

from floorsim.market.book import ConsolidatedBook
from floorsim.market.orders import AwayQuote, Market, Order, OrderType
from floorsim.market.prices import Ticks, dollars, parse_price, parse_whole
from floorsim.market.series import Series
from support.floors import BUY, SELL, dealer


@pytest.mark.parametrize(
    ("text", "cents"),
    [("2.30", 230), ("2.3", 230), (".5", 50), ("$2.10", 210), (" 2 ", 200), ("2,30", 230), ("1,000.05", 100005)],
)
def test_a_price_is_read_as_people_write_it(text, cents):
    assert parse_price(text) == cents


@pytest.mark.parametrize("text", ["", ".", "$", "2.105", "-1", "1e3", "nan", "2.1.0", "100000"])
def test_what_is_no_price_is_refused(text):
    with pytest.raises(ValueError, match=r"price|fraction of a cent"):
        parse_price(text)


def test_every_price_to_a_hundred_dollars_is_read_back_exactly():
    assert [parse_price(dollars(cents)) for cents in range(10_001)] == list(range(10_001))


def test_a_size_may_have_separators_but_no_fraction():
    assert [parse_whole(text) for text in ("1,000", "1 000", "50.0", "+7")] == [1000, 1000, 50, 7]
    with pytest.raises(ValueError, match="whole number"):
        parse_whole("2.5")


def test_ticks_widen_at_three_dollars():
    assert Ticks.STANDARD.between(288, 321) == [290, 295, 300, 310, 320]
    assert Ticks.PENNY.between(298, 311) == [298, 299, 300, 305, 310]
    assert Ticks.ALL_PENNY.between(299, 301) == [299, 300, 301]


@given(st.sampled_from(Ticks), st.integers(0, 700))
def test_rounding_finds_the_nearest_ticks(ticks, price):
    allowed = [each for each in range(800) if ticks.allows(each)]
    assert ticks.down(price) == max(each for each in allowed if each <= price)
    assert ticks.up(price) == min(each for each in allowed if each >= price)


def book_of(*orders):
    book = ConsolidatedBook()
    for order in orders:
        book.add(order, order.price, order.size)
    return book


def queue(book, side, price):
    return [(entry.order.id, entry.shown) for entry in book.displayed(side, price)]


def test_customers_are_displayed_ahead_of_earlier_dealers_and_a_part_fill_keeps_its_place():
    book = book_of(dealer("D", BUY, 10, 200), Order("C1", BUY, 10, 200), Order("C2", BUY, 10, 200))
    book.fill(book.orders["C1"], 4)
    assert queue(book, BUY, 200) == [("C1", 6), ("C2", 10), ("D", 10)]


def test_a_refreshed_reserve_takes_a_new_time():
    book = book_of(Order("R", SELL, 50, 210, display=10), Order("C", SELL, 5, 210))
    book.fill(book.orders["R"], 10)
    book.refresh("R")
    assert queue(book, SELL, 210) == [("C", 5), ("R", 10)]


def test_a_copy_is_independent_and_can_leave_out_hidden_size():
    book = book_of(Order("R", SELL, 50, 210, display=10), Order("A", SELL, 5, 205, type=OrderType.AON))
    seen = book.copy(hidden=False)
    assert [(entry.order.id, entry.left) for entry in seen] == [("R", 10)]
    seen.remove("R")
    assert [(entry.order.id, entry.left) for entry in book] == [("A", 5), ("R", 50)]


def test_the_nbbo_counts_only_displayed_prices_and_firm_away_quotes_with_size():
    series = Series("X", "X", book=book_of(Order("C", BUY, 5, 200), Order("A", BUY, 5, 215, type=OrderType.AON)))
    series.quote_away(AwayQuote("ISE", 205, 0, 220, 10))
    series.quote_away(AwayQuote("BOX", 210, 10, 215, 10, firm=False))
    assert series.nbbo() == Market(200, 220)
