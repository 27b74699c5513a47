"""A class plan's file: what is refused, and the ways in which it travels."""

import json

import pytest
from msgspec import structs

from floorsim.authoring.forms.course_forms import Offers
from floorsim.authoring.subjects import subjects
from floorsim.class_plans import plan_file
from floorsim.class_plans.steps import CardStep
from floorsim.course import lessons
from floorsim.course.questions import bank
from floorsim.files.errors import InputError
from floorsim.storage.content import packs, revisions
from floorsim.storage.content.library import Library
from floorsim_ui import entry_point
from support.live_class import SHARE
from support.plans import ASK, HOUR

SUBJECT = subjects(Offers({}, {}, bank.shipped()))["plan"]
QUESTION, REVEAL = '{do = "question", ask = "crosses-firm-after-book"}', '{do = "reveal"}'
DRILL, INJECT = '{do = "drill", topic = "facilitation"}', '{do = "inject", who = "away", side = "buy", size = 5}'


def document(*steps):
    return f'format = 1\ntitle = "A"\nsteps = [{", ".join(steps)}]'


@pytest.mark.parametrize(
    ("steps", "fault"),
    [
        ((), '"steps": is empty'),
        ((QUESTION,) * 61, "has more than 60"),
        (('{do = "crad"}',), 'step 1, "do": unknown value "crad"'),
        (('{do = "card"}',), 'step 1: needs either "lesson" and "card", or "own"'),
        (('{do = "card", lesson = "priorty", card = "x"}',), 'did you mean "priority"'),
        (('{do = "card", lesson = "priority", card = "Three ranks at a price"}',), '"Three ranks at one price"'),
        (('{do = "card", own = {title = "A", text = "B", figure = 3}}',), "needs a table"),
        (('{do = "question", topic = "facilitation"}',), "make the step a drill"),
        (('{do = "drill", topic = "duties", minutes = 121}',), "must be at most 120"),
        (('{do = "drill", topic = "duties", cuont = 2}',), 'did you mean "count"'),
        (('{do = "pit", pit = {scenario = "rivls"}}',), 'step 1: There is no scenario "rivls"'),
        (('{do = "pit", pit = {topic = "opra"}}',), "is a puzzle"),
        (('{do = "pit", pit = {}}',), "A pit needs one of"),
        (('{do = "pit", pit = {scenario = "rivals"}}', INJECT), "step 2: an injection must come after a floor drill"),
        ((REVEAL,), "step 1: a reveal needs a question, a drill or a pit"),
        ((QUESTION, REVEAL, REVEAL), "step 3: a reveal needs"),
        ((QUESTION, INJECT), "step 2: an injection must come after a floor drill"),
        ((DRILL, REVEAL, INJECT), "step 3: an injection must come after"),
        ((DRILL, INJECT.replace("}", ", price = 2.10, better = 1}")), "and not both"),
        ((f'{{do = "reveal", notes = "{"x" * 200_000}"}}',), "200,000 characters"),
    ],
)
def test_a_plan_that_could_not_be_run_is_refused_with_the_place_and_the_cause(steps, fault):
    with pytest.raises(InputError) as refused:
        plan_file.loads(document(*steps))
    assert fault in str(refused.value)


def test_a_plan_loses_nothing_in_its_file_or_its_form():
    own = CardStep(own=lessons.find("facilitation").cards[2])
    for plan in (structs.replace(HOUR, steps=(*HOUR.steps, own)), *plan_file.shipped().values()):
        read = plan_file.loads(plan_file.dumps(plan))
        assert [step.name for step in read.steps] == [step.name for step in plan.steps]
        assert plan_file.loads(plan_file.dumps(read)) == read == SUBJECT.check(SUBJECT.to_draft(read)).item


def test_the_form_puts_a_fault_at_its_step():
    draft = {"title": "A", "steps": [{"do": "card", "lesson": "priority"}, {"do": "reveal"}]}
    assert [fault.place for fault in SUBJECT.check(draft).faults] == [("steps", 0, "card")]
    draft["steps"][0]["card"] = "Three ranks at one price"
    assert [fault.place for fault in SUBJECT.check(draft).faults] == [("steps", 1, "do")]


def test_check_tells_a_plan_from_a_situation(tmp_path, capsys):
    good, bad = tmp_path / "good.toml", tmp_path / "bad.toml"
    good.write_text(plan_file.dumps(HOUR), encoding="utf-8")
    bad.write_text(document(REVEAL), encoding="utf-8")
    assert entry_point.main(["check", "--json", str(good), str(bad)]) == 2
    sound, refused = map(json.loads, capsys.readouterr().out.splitlines())
    assert sound == {"file": str(good), "plan": "Monday", "steps": 7, "minutes": 20}
    assert "step 1: a reveal needs" in refused["error"]


def test_a_plan_goes_in_a_pack_and_follows_a_change_to_its_question(tmp_path):
    mine, theirs = Library(tmp_path / "mine"), Library(tmp_path / "theirs")
    question = mine.questions.load(mine.questions.add(SHARE))
    key = mine.plans.add(HOUR.with_exercises(lambda x: structs.replace(x, question=x.question and question)))
    reworded = structs.replace(question, prompt="What share?")
    assert revisions.update_copies(mine, question, reworded) == ["Monday"]
    packs.export(mine, tmp_path / "a.floorpack", [("plan", key)])
    assert packs.import_(theirs, tmp_path / "a.floorpack").copied == [("plan", key)]
    assert theirs.plans.load(key).steps[ASK].exercise.question == reworded
    assert packs.import_(theirs, tmp_path / "a.floorpack").already_here == 1
