"""Past a limit there is a refusal with its cause, and none of the work."""

import pytest

from floorsim.course.questions import bank
from floorsim.files import toml_files
from floorsim.files.errors import InputError
from floorsim.sim import checking
from floorsim.sim.journal.entries import Answer
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.tasks import registry
from floorsim.tasks.question.item import AnswerForm
from floorsim.tasks.typed_numbers import read_number

ORDER = {"id": "A", "side": "buy", "size": 1, "price": 2}
TICKET = {"id": "T", "side": "buy", "size": 1}


def situation(**table):
    return situation_file.loads(toml_files.dump(table, 1))


def many(record, count):
    return [record | {"id": f"{record['id']}{n}"} for n in range(count)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a." * 100_000 + "a = 1", "line 2: is nested too deeply"),
        ("expect = " + "[" * 100 + "]" * 100, '"expect": is nested too deeply'),
        ("seed = 0x" + "f" * 5_000, '"seed": has a number that is too large'),
        ("seed = " + "9" * 5_000, "has a number that is too large"),
        ("stock = 1e99999999999999999999", "has a number that is too large"),
        ('stock = "1' + " " * 100_000 + '1"', "is not a price"),
        ('series = {A = "x", "A " = "y"}', "given twice"),
    ],
    ids=range(7),
)
def test_a_document(line, message):
    with pytest.raises(InputError, match=message) as refusal:
        situation_file.loads(f"format = 1\n{line}")
    assert len(str(refusal.value)) < 200


def test_a_situation_too_large_to_check():
    with pytest.raises(InputError, match="7,100 steps, each over 7,101 series"):
        situation(crowd=many({"id": "M"}, 7_100), steps=[{"do": "wait"}] * 7_100)
    with pytest.raises(InputError, match='"widen" leave 9,000,000 prices'):
        situation(ticks="all-penny", phase="pre-open", widen=90_000, steps=[{"do": "open"}])
    with pytest.raises(InputError, match="2,000,000 pieces"):
        situation(away=[{"id": "ISE"}], book=many(ORDER | {"size": 10**6, "display": 1}, 2))


def test_one_that_can_be_checked_but_not_played():
    crowded = situation(tickets=many(TICKET, 201))
    assert checking.result(crowded)["breaches"] == []
    with pytest.raises(InputError, match='"tickets" has 201 entries'):
        registry.posed_by(crowded)
    long = situation(steps=many(ORDER | {"do": "order"}, 5_100))
    assert len(checking.result(long)["resting"]) == 5_100
    with pytest.raises(InputError, match="5,100 steps over 5,100 orders"):
        registry.posed_by(long)


def template(**more):
    return bank.Template(
        **{"id": "q", "kind": AnswerForm.NUMBER, "prompt": "?", "explanation": ".", "answer": 1} | more
    )


def test_a_costly_floor_is_not_tried_again_and_again(monkeypatch):
    built, check = [], situation_file.checked
    monkeypatch.setattr(situation_file, "checked", lambda read: built.append(read) or check(read))
    floor = {"tickets": many(TICKET, 90)}
    with pytest.raises(InputError, match="no fair numbers"):
        template(draw={"n": "1 to 999999999"}, floor=floor, when=("not lawful()",)).pose(0)
    assert len(built) == 2


def test_a_question_cannot_grow_without_end():
    with pytest.raises(InputError, match="grows past 1,000,000 characters"):
        template(cases=({"x": "x" * 100_000},), prompt="{x}" * 100_000).pose(0)
    with pytest.raises(InputError, match='"x" is too large'):
        template(cases=({"x": 10**20},)).pose(0)


def test_an_absurd_answer_is_no_number():
    assert read_number("9" * 30) is None


def test_the_largest_answer_can_be_typed():
    runner = registry.start(template(answer="1e15").pose(0), Mode.EXAM)
    runner.send(Answer("1000000000000000", "1"))
    assert runner.grade().score == 100
