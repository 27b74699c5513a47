"""Symbols with a share class, and strikes with a comma, wherever a series is written."""

import random

import pytest

from floorsim.authoring import others_talk
from floorsim.course.questions.bank import Template
from floorsim.engine import commands as c
from floorsim.files.errors import InputError
from floorsim.market.strategies import Contract, contract
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.talk import talk
from floorsim.sim.talk.errors import UnreadableError
from floorsim.tasks.question.item import AnswerForm


def vertical(series, low="LO", high="HI"):
    return situation_file.loads(f"""format = 1
series = {{{series}}}
stock = 24
volatility = 30
crowd = [{{id = "M1"}}]
[[tickets]]
id = "T1"
size = 10
limit = 1.00
legs = [{{series = "{low}", side = "buy"}}, {{series = "{high}", side = "sell"}}]
""")


def heard(line, situation):
    (step,) = talk.read(line, DrillSession(situation, Mode.PRACTICE).view())
    return step


@pytest.mark.parametrize("symbol", ["BRK B", "BRK.B", "BRK/B", "BRK-B", "BRKB", "BAC PR L", "^SPX", "MAR", "MAR A"])
def test_a_symbol_may_have_a_share_class(symbol):
    situation = vertical(f'LO = "{symbol} Apr 360 put", HI = "{symbol} Apr 362.5 put"')
    assert contract(situation.series["HI"]) == Contract(symbol, 3, 36250, False)
    assert DrillSession(situation, Mode.PRACTICE).view().series["LO/HI"].name == f"{symbol} Apr 360/362.5 put vertical"
    assert heard(f"market in {symbol} Apr 362.50 puts", situation).series == "HI"


@pytest.mark.parametrize("said", ["BRK B", "brk.b", "BRK/B", "BRK-B", "BRKB"])
@pytest.mark.parametrize("symbol", ["BRK B", "BRK.B"])
def test_a_share_class_is_said_with_any_mark(symbol, said):
    situation = vertical(f'LO = "{symbol} Apr 360 put", HI = "{symbol} Apr 362.5 put"')
    assert heard(f"how are the {said} 360 puts", situation).series == "LO"


@pytest.mark.parametrize(
    "strike", ["1050", "1,050", "$1,050", "1,050.00", "1 050", "1\u202f050", "1’050", "1.050,00", "１０５０"]
)
def test_a_strike_may_part_its_thousands(strike):
    assert contract(f"SPX Apr {strike} call") == Contract("SPX", 3, 105_000, True)


@pytest.mark.parametrize("strike", ["1.050", "17 150", "1,0500", "100,000"])
def test_a_strike_that_could_be_two_things_is_refused_by_name(strike):
    with pytest.raises(InputError, match=f'not "SPX Apr {strike} call"'):
        vertical(f'LO = "SPX Apr {strike} call", HI = "SPX Apr 1100 call"')


def test_a_series_is_written_in_a_form_that_reads_again():
    dice = random.Random(1)
    for _ in range(500):
        strike = dice.choice([dice.randrange(10**7), 100 * dice.randrange(10**5), dice.randrange(1000)])
        terms = Contract(dice.choice(["XYZ", "BRK B", "BF/B"]), dice.randrange(12), strike, dice.random() < 0.5)
        assert contract(terms.name) == terms


@pytest.mark.parametrize("written", ["1050", "1,050", "1,050.00"])
@pytest.mark.parametrize("said", ["1050", "1,050", "$1,050", "1\u202f050", "1,050.00"])
def test_the_talk_line_takes_a_strike_in_any_form(written, said):
    situation = vertical(f'LO = "SPX Apr {written} call", HI = "SPX Apr 50 call", X = "SPX Apr 10.50 call"')
    assert heard(f"how are the {said} calls", situation).series == "LO"
    assert heard(f"market in SPX Apr {said} call", situation).series == "LO"
    assert heard("market in SPX Apr 10.5 call", situation).series == "X"
    trade = heard(f"trade 10 with M1: Apr {said} calls at 3.00, 50 call at 2.00", situation)
    assert trade == c.Trade("T1", "M1", 100, 10, {"LO": 300, "HI": 200})


def test_a_strike_is_never_taken_for_another_with_the_same_digits():
    situation = vertical('LO = "SPX Apr 1,050 call", HI = "SPX Apr 1,100 call"')
    for strike in ("10.50", "1.05", "1.050", "50"):
        with pytest.raises(UnreadableError, match="There is no series"):
            heard(f"market in SPX Apr {strike} call", situation)


@pytest.mark.parametrize("key", ["C1050", "C1,050", '"C1,050"', '"C1,050.00"'])
@pytest.mark.parametrize("said", ["C1050", "c1,050"])
def test_a_key_may_hold_a_strike(key, said):
    situation = vertical(f'{key} = "SPX Apr 1,050 call", HI = "SPX Apr 1,100 call"', low=said)
    key = key.strip('"')
    assert situation.tickets[0].legs[0].series == key
    assert situation_file.loads(situation_file.dumps(situation)) == situation
    assert heard(f"market in {said}", situation).series == key
    assert heard(f"trade 10 with M1: {said} at 3.00, HI at 2.00", situation).legs == {key: 300, "HI": 200}
    assert others_talk.read(f"M1: 2.05 for 50 in {said}", situation)[0].series == key


def test_a_price_is_never_taken_for_a_key():
    situation = vertical('105 = "XYZ Apr 105 call", 50 = "XYZ Apr 50 call"', "105", "50")
    assert heard("trade 10 with M1 at 1.05 0.05", situation).legs == {"105": 105, "50": 5}
    assert heard("trade 10 with M1 at 1.50 0.50", situation).legs == {"105": 150, "50": 50}
    situation = vertical('1 = "XYZ Apr 105 call", 2 = "XYZ Apr 50 call"', "1", "2")
    assert heard("trade 10 with M1 at 2.00 1.00", situation).legs == {"1": 200, "2": 100}


def test_a_size_is_never_taken_for_a_strike():
    situation = vertical('LO = "XYZ Apr 10 call", HI = "XYZ Apr 10 put"')
    assert heard("trade 10 calls at 3.00, puts at 2.00 with M1", situation).size == 10


def test_a_question_may_draw_a_strike_in_the_thousands():
    floor = {"series": {"A": "SPX Apr {strike} call"}, "stock": 1000, "volatility": 20}
    asked = Template(
        "q", AnswerForm.NUMBER, "", "Strike?", "So.", draw={"strike": "1,050 to 1,050"}, floor=floor, answer=1
    )
    assert contract(asked.pose(0).floor.series["A"]).strike == 105_000
