import tomllib
from collections import Counter
from decimal import Decimal

import pytest

from floorsim.training import drill, situation_file, staging
from floorsim_ui import check
from making import CASES

FILES = sorted(CASES.glob("*/*.toml"))
PLAYABLE = [path for path in FILES if situation_file.load(path).tickets]


def named(path):
    return f"{path.parent.name}/{path.stem}"


def plain(value):
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    return f"{value:.2f}" if isinstance(value, Decimal) else value


def fills(trades):
    totals = Counter()
    for trade in trades:
        for party in (trade["buyer"], trade["seller"]):
            totals[party, trade["price"]] += trade["size"]
    return sorted([party, size, price] for (party, price), size in totals.items())


@pytest.mark.parametrize("path", FILES, ids=named)
def test_a_case_gives_its_expected_result(path):
    expect = plain(tomllib.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)["expect"])
    result = check.result(situation_file.load(path))
    first = [breach for breach in result["breaches"] if breach["step"] == result["breaches"][0]["step"]]
    assert expect.pop("breach") in first if "breach" in expect else first == []
    if "fills" in expect:
        assert fills(result["trades"]) == sorted(expect.pop("fills"))
    for key in expect.keys() & {"bbo", "opening"}:
        result[key] = {field: result[key][field] for field in expect[key]}
    result["reviews"] = [{field: value for field, value in row.items() if value} for row in result["reviews"]]
    assert {key: result[key] for key in expect} == expect


@pytest.mark.parametrize("path", FILES, ids=named)
def test_a_case_is_the_same_once_written_and_read_again(path):
    situation = situation_file.load(path)
    again = situation_file.loads(situation_file.dumps(situation))
    assert check.result(again) == check.result(situation)
    assert situation_file.dumps(again) == situation_file.dumps(situation)


@pytest.mark.parametrize("path", PLAYABLE, ids=named)
def test_the_solver_earns_full_marks_in_a_case_played_as_a_drill(path):
    grade = drill.model(staging.staged(situation_file.load(path))).grade()
    assert (grade.score, grade.passed, grade.breaches) == (100, True, ())
