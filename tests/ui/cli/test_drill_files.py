import json

import pytest

from floorsim.generators import topics
from floorsim.sim.situations import situation_file
from floorsim_ui.cli import check
from support.floors import SITUATIONS, command
from support.sampling import sample


def test_the_topics_are_listed_one_a_line(run):
    names = run("drill", "--list")[1].splitlines()
    assert names[:8] == [
        *("outcry-priority", "customer-cross", "regular-cross", "facilitation"),
        *("solicited-cross", "at-risk-cross", "choose-the-cross", "complex"),
    ]
    assert "who-gets-what" in names


@pytest.mark.parametrize("topic", [topic.name for topic in topics.TOPICS])
def test_written_drills_are_solved_and_checked(run, tmp_path, topic):
    count = sample(2, thorough=6)
    status, printed, _ = run("drill", "--topic", topic, "--seed", 3, "--count", count, "--out", tmp_path / "new")
    paths = sorted((tmp_path / "new").iterdir())
    assert (status, printed.splitlines(), len(paths)) == (0, [str(path) for path in paths], count)
    for path in paths:
        solved = situation_file.loads(run("solve", path)[1])
        assert check.result(solved)["breaches"] == []
        assert run("drill", "--topic", solved.code)[1] == path.read_text(encoding="utf-8")


def test_the_same_seed_gives_the_same_drills_in_another_process_and_the_next_seed_others(run, tmp_path):
    here = run("drill", "--topic", "complex", "--seed", 5)[1]
    assert (
        command("drill", "--topic", "Complex", "--seed", 5).stdout
        == here
        != run("drill", "--topic", "complex", "--seed", 6)[1]
    )


def test_solve_goes_on_from_any_point_of_a_record(run):
    def fills(after):
        solved = situation_file.loads(run("solve", SITUATIONS / "too-much.toml", "--after", after)[1])
        return [trade["size"] for trade in check.result(solved)["trades"]]

    assert [fills(after) for after in (0, 8, 9)] == [[100], [20, 32, 48], [20, 40, 40]]  # the firm sells at 2.05


def test_solve_says_why_no_cross_is_lawful(run, tmp_path):
    path = tmp_path / "apart.toml"
    path.write_text((SITUATIONS / "facilitation.toml").read_text().replace("limit = 2.05", "limit = 2.40"))
    assert run("solve", path)[1].endswith("# No cross is lawful: the tickets do not meet at any price.\n")


def test_a_code_is_played_in_the_terminal(run):
    code = topics.Pick(topics.named("duties"), 2, 0).code
    _, printed, _ = run("play", code, "--json", lines=["look"])
    while_open, _, afterwards = printed.partition("That was: ")
    assert "== A floor drill ==" in while_open
    assert code not in while_open
    assert afterwards.startswith(f"The broker's duties, level 2 ({code})")
    assert json.loads(printed.splitlines()[-1])["score"] == 0


def test_what_cannot_be_done_is_explained_and_nothing_is_overwritten(run, tmp_path):
    (written,) = run("drill", "--topic", "duties", "--out", tmp_path)[1].splitlines()
    (tmp_path / written).write_text("mine")
    for arguments, cause in {
        ("drill", "--topic", "complx"): 'complx: is not a topic; did you mean "complex"?',
        ("drill", "--topic", "duties", "--count", 2): "--out: is needed for more than one drill",
        ("drill", "--topic", "duties", "--out", tmp_path): "is already there",
        ("drill", "--topic", "duties", "--out", written): "cannot be written",
        ("solve", tmp_path / "none.toml"): "none.toml: cannot be opened",
        ("solve", SITUATIONS / "facilitation.toml", "--after", 99): "the file has 10 steps, not 99",
    }.items():
        status, printed, complaint = run(*arguments)
        assert (status, printed, cause in complaint) == (2, "", True), complaint
    assert (tmp_path / written).read_text() == "mine"
