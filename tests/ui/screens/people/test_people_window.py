"""Who is who, in the window and as a command."""

import io
import json

import pytest

from floorsim.records.identity import merges
from floorsim_ui import entry_point
from floorsim_ui.screens.places import Place
from support.data_folders import drilled
from support.people import enrol, members, number, titles, trail, waiting


@pytest.fixture
def taught(store):
    for line in ("<b>Ann</b> Lee|1", "Lee <b>Ann</b>", "Bo Roy", "Bo Ray"):
        enrol(store, line)
    drilled(store.of(3), title="Cross")
    return store


@pytest.fixture
def gradebook(taught, user):
    user.window.go_home()
    user.visit(Place.GRADEBOOK)
    return user.screen


@pytest.fixture
def run(capsys):
    def command(*words):
        status = entry_point.main(["people", *map(str, words)])
        return status, "".join(capsys.readouterr())

    return command


def details(user, gradebook, row):
    user.click_cell(gradebook.trainees, row, 0)
    user.click(next(each for each in gradebook.parts if each.text() == "Details"))
    return gradebook.details


def test_the_instructor_settles_doubts_undoes_a_merge_and_moves_work(user, gradebook, taught):
    assert gradebook.doubts.waiting.text().startswith("2 doubts are waiting")
    user.click(gradebook.doubts.open)
    screen = user.screen
    assert [row[2] for row in user.text_of(screen.doubts.table)] == [
        "the same words in another order",
        "a similar name",
    ]
    user.click(screen.doubts.same)
    assert "This moves 1 single attempt." in user.answer(yes=False)
    user.click(screen.doubts.same)
    user.answer(text="")
    assert ("Give a reason" in user.asked.error.text(), len(members(taught))) == (True, 4)
    user.answer(text="She swapped them")
    user.click(screen.doubts.different)
    assert (waiting(taught), titles(taught)["<b>Ann</b> Lee"], screen.doubts.same.isEnabled()) == ([], ["Cross"], False)
    user.click(screen.tabs[1])
    assert user.text_of(screen.merges.table)[0][3] == "She swapped them"
    user.click(screen.merges.undo)
    user.answer(text="Two people")
    user.click(screen.tabs[2])
    user.choose(screen.moving.whose, "Lee <b>")
    user.choose(screen.moving.to, "Bo Roy")
    user.click(screen.moving.move_it)
    assert user.answer(text="It was Bo").startswith('Move "Cross"')
    assert (titles(taught)["Bo Roy"], user.text_of(screen.moving.table)) == (["Cross"], [])
    user.click(screen.back)
    assert gradebook.doubts.waiting.text().startswith("1 doubt is waiting")


def test_details_are_corrected_and_a_removal_or_a_merge_asks_first(user, gradebook, taught):
    tab = details(user, gradebook, 1)
    tab.form.cohort.setText("May")
    user.click(tab.save)
    assert (members(taught)[1], trail(taught, "Bo Ray")) == ("Bo Ray|||May", [("correct", "")])
    user.click(tab.remove)
    assert user.answer().startswith("Remove Bo Ray")
    tab = details(user, gradebook, 2)
    assert not tab.remove.isVisible()
    user.choose(tab.twin, "Bo Roy")
    user.click(tab.merge)
    user.answer(text="One person")
    assert titles(taught) == {"<b>Ann</b> Lee": [], "Bo Roy": ["Cross"]}
    assert gradebook.notice.text().startswith("Merged Lee")


def test_a_window_follows_a_merge_of_the_trainee_at_work_and_loses_nothing(user, store):
    here, other = user.window.store, store.trainees.add("Bo").id
    merges.merge(store.database, here.who, other, "One person")
    drilled(here, title="Meanwhile")
    user.window.go_home()
    assert (here.who, titles(store)) == (other, {"Bo": ["Meanwhile"]})


def test_the_command_lists_settles_merges_undoes_and_moves(taught, run):
    assert "    2  <b>Ann</b> Lee (CRD 1)\n" in run()[1]
    listed = json.loads(run("doubts", "--json")[1])["doubts"]
    assert [(x["trainee"]["id"], x["other"]["id"]) for x in listed] == [(3, 2), (5, 4)]
    assert run("apart", 5, 4) == (0, "Bo Ray and Bo Roy are different people.\n")
    assert run("merge", 3, 2, "--reason", "One person", "--yes")[0] == 0
    assert (run("doubts")[1], json.loads(run("--json", "list")[1])["merges"][0]["number"]) == (
        "No doubt is waiting.\n",
        3,
    )
    assert "Parted" in json.loads(run("undo", 3, "--reason", "No", "--yes", "--json")[1])["done"]
    (work,) = json.loads(run("work", 3, "--json")[1])["work"]
    assert run("move", work["id"], number(taught, "Bo Roy"), "--reason", "His", "--yes")[0] == 0
    assert titles(taught)["Bo Roy"] == ["Cross"]


@pytest.mark.parametrize(("terminal", "typed", "status"), [(False, "y\n", 2), (True, "\n", 2), (True, "y\n", 0)])
def test_the_command_merges_only_after_a_yes(taught, run, monkeypatch, terminal, typed, status):
    monkeypatch.setattr("sys.stdin", keys := io.StringIO(typed))
    keys.isatty = lambda: terminal
    found, said = run("merge", 3, 2, "--reason", "One person")
    assert (found, "This moves 1 single attempt." in said, len(members(taught))) == (status, True, 4 if status else 3)


def test_the_command_passes_on_a_rosters_addresses_and_prints_none(store, capsys, tmp_path):
    def run(*words):
        entry_point.main([*map(str, words), "--json"])
        return json.loads(capsys.readouterr().out)

    path = tmp_path / "roster.csv"
    for address, doubts_raised in (("b@x.com", 0), ("other@y.com", 1)):
        path.write_text(f"Name,Email\nBo Li,{address}\n")
        assert len(run("import", "roster", path)["doubts"]) == doubts_raised
    assert run("roster", path)["trainees"] == [{"name": "Bo Li", "crd": "", "firm": ""}]
