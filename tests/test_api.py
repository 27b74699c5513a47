import json
import re
import subprocess
import sys

import pytest

import floorsim
from floorsim.generators import topics
from support.floors import SITUATIONS
from support.paths import ROOT

PAGE = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
FILE = SITUATIONS / "facilitation.toml"
OPENING = ["how's the market", "wait", "facilitation order", "2.10 for 100", "wait", "take the book"]
LAWFUL = ["cross 32 at 2.10 facilitation", "buy 48 from M1", "done"]
UNLAWFUL = "cross 40 at 2.10 facilitation"


def said(*lines):
    drill = floorsim.Drill(floorsim.load(FILE))
    for line in lines:
        drill.say(line)
    return drill


def loaded_by(code):
    call = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    return set(subprocess.check_output(call, encoding="utf-8").split())


def test_the_ten_line_example_prints_what_its_page_says(capsys, monkeypatch, home):
    example, printed = re.findall(r"```\w+\n(.*?)```", PAGE, re.DOTALL)
    monkeypatch.chdir(ROOT)
    exec(example, {})
    assert (len(example.splitlines()), capsys.readouterr().out) == (10, printed)
    assert not home.exists()


def test_the_page_lists_every_public_name_and_nothing_else_is_offered():
    assert [name for name in floorsim.__all__ if f"`{name}" not in PAGE or not getattr(floorsim, name)] == []
    assert not hasattr(floorsim, "Mode")


def test_the_import_loads_no_engine_and_the_api_no_qt_or_storage():
    assert {name for name in loaded_by("import floorsim") if name.startswith(("floorsim", "msgspec"))} == {
        "floorsim",
        "floorsim.version",
    }
    used = loaded_by("import floorsim; floorsim.solve(floorsim.draw('duties'))")
    assert used & {"floorsim.api", "PySide6", "floorsim.storage", "floorsim_ui"} == {"floorsim.api"}


def test_results_are_those_of_the_commands(run):
    checked = json.loads(run("check", "--json", FILE)[1])
    assert floorsim.check(floorsim.load(str(FILE))) | {"file": str(FILE)} == checked
    assert floorsim.solve(floorsim.load(FILE)) == floorsim.loads(run("solve", FILE)[1])
    lines = [*OPENING, UNLAWFUL, "buy 40 from M1", "done"]
    played = run("play", FILE, "--json", lines=lines)[1].splitlines()[-1]
    assert said(*lines).grade() == json.loads(played) != said(*OPENING, *LAWFUL).grade()


def test_a_refused_line_costs_nothing():
    drill = said(*OPENING)
    for line, cause in (("gibberish", "cannot read"), ("", "cannot read"), ("undo", "only a breach")):
        with pytest.raises(floorsim.InputError, match=cause):
            drill.say(line)
    assert not drill.finished
    assert drill.say(LAWFUL[0]) == ["You: cross 32 at 2.10 facilitation", "T1 buys 32 from T2 at 2.10, crossed."]
    for line in LAWFUL[1:]:
        drill.say(line)
    assert (drill.finished, drill.grade()) == (True, said(*OPENING, *LAWFUL).grade())
    assert drill.grade()["passed"]
    with pytest.raises(floorsim.InputError, match="is over"):
        drill.say("wait")


def test_a_hint_is_heard_and_a_breach_can_be_taken_back():
    drill = said(*OPENING, UNLAWFUL)
    assert drill.say("undo") == ["Taken back."]
    assert drill.say("hint")[0].startswith("Hint: ")


@pytest.mark.parametrize("topic", [topic.name for topic in topics.TOPICS if not topic.puzzle])
def test_a_drawn_drill_is_solved_lawfully_and_its_code_draws_it_again(topic):
    drawn = floorsim.draw(topic, seed=5, level=2)
    text, solved = floorsim.dumps(drawn), floorsim.solve(drawn)
    assert floorsim.dumps(floorsim.draw(re.search(r'code = "(.*)"', text)[1])) == text
    assert floorsim.dumps(floorsim.loads(text)) == text != floorsim.dumps(solved)
    assert floorsim.check(solved)["breaches"] == []


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: floorsim.load("missing.toml"), "missing.toml: cannot be opened"),
        (lambda: floorsim.loads("format = 1\ncrwod = []"), 'did you mean "crowd"'),
        (lambda: floorsim.draw("facilitaton"), 'did you mean "facilitation"'),
        (lambda: floorsim.draw("duties", level=4), "level: must be one of 1, 2, 3"),
        (lambda: floorsim.Drill(floorsim.loads("format = 1")), "no ticket"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(floorsim.InputError, match=cause):
        call()
