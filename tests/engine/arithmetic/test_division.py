from hypothesis import given
from hypothesis import strategies as st

from floorsim.engine.arithmetic.division import equally, forty_percent, in_turn, pro_rata
from floorsim.engine.rules import Reading

SIZES = st.dictionaries(st.sampled_from("ABCDEF"), st.integers(1, 500))


def test_spare_contracts_go_to_the_largest_fraction_and_then_by_time():
    assert pro_rata(10, {"A": 10, "B": 20, "C": 40}) == {"A": 1, "B": 3, "C": 6}
    assert pro_rata(10, {"A": 20, "B": 20, "C": 20}) == {"A": 4, "B": 3, "C": 3}


def test_equal_shares_stop_at_each_size():
    assert equally(100, {"A": 10, "B": 100, "C": 100}) == {"A": 10, "B": 45, "C": 45}


def test_forty_percent_rounds_down_unless_the_rival_reading_is_asked_for():
    assert [forty_percent(size, Reading()) for size in (50, 51, 52, 54)] == [20, 20, 20, 21]
    assert [forty_percent(size, Reading(forty_to_nearest=True)) for size in (50, 51, 52, 54)] == [20, 20, 21, 22]


@given(st.sampled_from([in_turn, pro_rata, equally]), st.integers(0, 2000), SIZES)
def test_no_contract_is_left_over_and_nobody_gets_more_than_his_size(divide, quantity, sizes):
    shares = divide(quantity, sizes)
    assert sum(shares.values()) == min(quantity, sum(sizes.values()))
    assert all(0 <= shares[party] <= size for party, size in sizes.items())


@given(st.integers(0, 2000), SIZES)
def test_a_pro_rata_share_is_within_one_of_exact(quantity, sizes):
    total = sum(sizes.values())
    for party, share in pro_rata(quantity, sizes).items():
        assert abs(share * total - min(quantity, total) * sizes[party]) < total
