"""xAPI statements: none changes under its id, and a record store that takes every export counts each result once."""

import json
import shutil
import sqlite3
import uuid
from collections import Counter
from contextlib import closing
from datetime import datetime

import pytest

from floorsim.course.playlist import Exercise
from floorsim.files.errors import InputError
from floorsim.records.assignments import files, submissions
from floorsim.records.exports import xapi
from floorsim.records.gradebook import amending, book
from floorsim.records.identity import corrections, doubts, enrolment, merges, moves
from floorsim.records.identity.person import Person
from floorsim.storage.database import FILE_NAME
from floorsim.study.store import Store
from floorsim_ui import entry_point
from support import live_class
from support.data_folders import FIXTURES, drilled
from support.homework import ANN, FIRST, SUM, collect, returned, set_work, work, xapi_statements
from support.people import enrol, exported, imported, person

TWO = (Exercise(question=SUM), Exercise(question=FIRST))
SLY = Person('=HYPERLINK("x")', "007", "@SUM(1);+2 <b>")


@pytest.fixture
def taught(store, tmp_path):
    homework = set_work(store, tmp_path / "week")
    returned(homework, ANN, tmp_path / "in" / "ann")
    returned(homework, SLY, tmp_path / "in" / "sly", wrong={0})
    collect(store, tmp_path / "in")
    enrolment.enrol(store, [Person("Zed Idle")])
    return store


@pytest.fixture
def run(capsys):
    return lambda *words: (entry_point.main([*map(str, words), "--json"]), json.loads(capsys.readouterr().out))


def test_statements_have_what_xapi_requires_and_ids_that_never_change(taught, run, tmp_path):
    path = tmp_path / "x.json"
    assert run("export", "xapi", path, "--home", "https://firm.example/")[1]["count"] == 8
    found = json.loads(path.read_text(encoding="utf-8"))
    assert found == xapi_statements(taught, "https://firm.example")
    assert len({str(uuid.UUID(each["id"])) for each in found}) == 8
    assert "null" not in path.read_text(encoding="utf-8")
    whole = next(x for x in found if x["actor"]["name"] == SLY.name and "/assignments/" in x["object"]["id"])
    assert whole["actor"]["account"] == {"homePage": "https://firm.example", "name": "007"}
    assert whole["verb"]["id"] == "http://adlnet.gov/expapi/verbs/failed"
    assert whole["result"] == {
        "score": {"scaled": 0.66, "raw": 66, "min": 0, "max": 100},
        "success": False,
        "completion": True,
    }
    assert whole["context"]["extensions"] == {"https://firm.example/floorsim/supervised": False}
    assert datetime.fromisoformat(whole["timestamp"]).tzinfo
    tasks = [x for x in found if x is not whole and x["context"]["registration"] == whole["context"]["registration"]]
    assert [x["context"]["contextActivities"]["parent"] for x in tasks] == [[whole["object"]]] * 3
    with pytest.raises(InputError, match="not a web address"):
        xapi_statements(taught, "the firm")


class RecordStore:
    """Takes statements by xAPI's rules."""

    def __init__(self, statements=()):
        self.held = {each["id"]: each for each in statements}

    def take(self, store, home=xapi.HOME):
        """Gives how many statements were new."""
        before, sent = len(self.held), xapi_statements(store, home)
        assert len({each["id"] for each in sent}) == len(sent)
        for each in sent:
            assert self.held.setdefault(each["id"], each) == each
        return len(self.held) - before

    def standing(self):
        voiding = [x for x in self.held.values() if x["verb"]["id"] == "http://adlnet.gov/expapi/verbs/voided"]
        assert {x["object"]["objectType"] for x in voiding} <= {"StatementRef"}
        void = {x["object"]["id"] for x in voiding}
        return [x for x in self.held.values() if x not in voiding and x["id"] not in void]

    def counts(self, part="name"):
        return Counter(
            x["actor"]["account"]["name"] if part == "account" else x["actor"]["name"] for x in self.standing()
        )


@pytest.fixture
def pair(store):
    """Ann, who has no CRD number, and Bo, each with one exported result."""
    enrol(store, "Ann", "Bo|2")
    for trainee in (2, 3):
        drilled(store.of(trainee))
    lrs = RecordStore()
    assert lrs.take(store) == 2
    return lrs


def test_a_statement_stands_when_details_are_added_and_follows_a_merge_to_the_account_that_is_kept(store, pair):
    corrections.correct(store.database, 2, person("Ann Lee|1|Acme"))
    corrections.correct(store.database, 3, person("Bo Roy|002"))
    assert pair.take(store) == 0
    merges.merge(store.database, 3, 2, "One person")
    assert (pair.take(store), pair.counts("account")["1"], pair.counts("account")["2"]) == (2, 1, 0)
    drilled(store.of(2))
    assert (pair.take(store), pair.counts("account")["1"]) == (1, 2)


def test_a_confirmed_claim_is_credited_to_the_rosters_number_however_often_it_was_exported_and_undone(store):
    enrol(store, "Ann Lee|1")
    apart = store.trainees.add("Ann Lee", local=False).id
    drilled(store.of(apart))
    lrs = RecordStore()
    for _ in range(2):
        lrs.take(store)
        assert (len(lrs.standing()), lrs.counts("account")["1"]) == (1, 0)
        merges.merge(store.database, apart, 2, "It was her")
        lrs.take(store)
        assert lrs.counts("account") == {"1": 1}
        merges.undo(store.database, apart, "It was not")


@pytest.mark.parametrize("way", ["result", "laptop"])
def test_work_under_anothers_crd_number_stays_out_of_that_account(store, tmp_path, run, way):
    enrol(store, "Ben Roy|777")
    drilled(store.of(2))
    mistyped = Person("Cy Dunn", "0777")
    if way == "result":
        collect(store, returned(set_work(store, tmp_path / "week", TWO[:1]), mistyped, tmp_path / "cy"))
    else:
        with closing(Store(tmp_path / "laptop")) as laptop:
            drilled(laptop.of(laptop.trainees.add(mistyped.name, mistyped.crd).id))
            imported(store, exported(laptop, tmp_path / "all"), from_instructor=False)
    lrs = RecordStore()

    def in_bens_account():
        lrs.take(store)
        return [x["actor"]["name"] for x in lrs.standing() if x["actor"]["account"]["name"] in ("777", "0777")]

    assert in_bens_account() == ["Ben Roy"]
    assert "Cy Dunn (CRD 0777)" in " ".join(run("export", "xapi", tmp_path / "x.json")[1]["notes"])
    doubts.keep_apart(store.database, 3, 2)
    assert in_bens_account() == ["Ben Roy"]
    corrections.correct(store.database, 3, Person("Cy Dunn", "778"))
    assert (in_bens_account(), set(lrs.counts("account"))) == (["Ben Roy"], {"777", "778"})


def test_a_number_that_no_roster_decides_is_nobodys_account(store, tmp_path):
    week, lrs = set_work(store, tmp_path / "week", TWO[:1]), RecordStore()
    for name, accounts in (("Cy Dunn", 2), ("Ben Roy", 0)):
        collect(store, returned(week, Person(name, "777"), tmp_path / name))
        lrs.take(store)
        assert lrs.counts("account")["777"] == accounts


def test_a_result_that_turns_out_to_be_anothers_is_voided_and_issued_again(store, pair):
    (ann,) = moves.work_of(store.database, 2)
    for to, expected in ((3, {"Bo": 2}), (2, {"Ann": 1, "Bo": 1}), (3, {"Bo": 2}), (1, {"Bo": 1})):
        moves.move(store.database, ann.id, to, "Why")
        pair.take(store)
        assert (pair.counts(), pair.take(store)) == (expected, 0)
    corrections.correct(store.database, 3, person("Bo|9"))
    assert (pair.take(store), pair.counts("account")) == (2, {"9": 1})


def test_what_was_exported_under_a_merge_is_put_right_when_it_is_undone(store, pair):
    drilled(store.of(3))
    merges.merge(store.database, 3, 2, "One person")
    drilled(store.of(2))
    pair.take(store)
    merges.undo(store.database, 3, "Two people")
    pair.take(store)
    assert sorted(pair.counts("account").values()) == [2, 2]


def test_a_new_address_replaces_the_old_statements_and_is_used_again(store, pair):
    assert pair.take(store, "https://firm.example") == 4
    assert [x["actor"]["account"]["homePage"] for x in pair.standing()] == ["https://firm.example"] * 2
    assert pair.take(store) == 0


def test_a_voided_result_is_voided_and_comes_back_under_a_new_id(store, pair):
    (result,) = book.record(store.of(2)).graded
    amending.void(store, result.id, "She was helped")
    assert (pair.take(store), pair.counts()) == (1, {"Bo": 1})
    amending.reinstate(store, result.id, "She was not")
    assert (pair.take(store), pair.counts()) == (1, {"Ann": 1, "Bo": 1})


def test_an_assignment_counts_once_as_it_gains_tasks_and_when_it_is_here_twice(store, tmp_path):
    lrs = RecordStore()
    week = files.load_assignment(set_work(store, tmp_path / "week", TWO))
    submission = submissions.begin(store.of(store.trainees.add("At this machine").id), week, ANN)
    for part in (0, 1):
        work(submission, [part])
        lrs.take(store)
        assert len(lrs.standing()) == part + 2
    submission.save_result(tmp_path / "result")
    collect(store, tmp_path / "result")
    lrs.take(store)
    assert lrs.counts() == {ANN.name: 3}


def test_another_machine_exports_the_same_statements_and_two_that_diverge_agree_again(store, pair, tmp_path):
    with closing(Store(tmp_path / "other")) as other:
        enrol(other, "Zed", "Ann|1")
        drilled(store.of(2))
        imported(other, exported(store, tmp_path / "all"))
        assert (pair.take(other), pair.take(store)) == (1, 1)
        for source, target in ((store, other), (other, store)):
            imported(target, exported(source, tmp_path / "all"))
            pair.take(target)
            assert pair.counts() == {"Ann": 2, "Bo": 1}


def test_an_export_that_is_not_written_is_not_recorded(store, tmp_path):
    drilled(store)
    (tmp_path / "there").write_text("")
    with pytest.raises(InputError):
        xapi.write(store, tmp_path / "there", "https://slip.example")
    assert [x["actor"]["account"]["homePage"] for x in xapi_statements(store)] == [xapi.HOME]


def test_what_the_first_release_exported_is_unchanged_whatever_is_corrected_after_the_upgrade(home):
    released = json.loads((FIXTURES / "format-4.xapi.json").read_text(encoding="utf-8"))
    (account,) = {x["actor"]["account"]["name"] for x in released if x["actor"]["name"] == "Zoë Two"}
    home.mkdir()
    with closing(sqlite3.connect(shutil.copy(FIXTURES / "format-4.db", home / FILE_NAME))) as connection, connection:
        connection.execute("INSERT INTO settings VALUES ('installation', ?)", [account.split("-")[1]])
    with closing(Store()) as store:
        corrections.correct(store.database, 2, person("Zoe Second|202"))
        (result,) = moves.work_of(store.database, 3)
        moves.move(store.database, result.id, 4, "It was Ben's")
        lrs = RecordStore(released)
        expected = lrs.counts()
        expected["Ben Roy"] += expected.pop("Ann Lee")
        assert (lrs.take(store), lrs.counts()) == (4 + 4, expected)  # three tasks and the whole, voided and new


def test_a_withdrawn_round_is_voided(store):
    with live_class.opened_class() as live:
        ann = live.join("Ann")
        live.push(live_class.EXAM, ann)
        live_class.pick(ann, "Forty")
        live.host.do(lambda room: room.close(reveal=True))
    lrs = RecordStore()
    sent = lrs.take(store)
    amending.withdraw(store.database, book.records(store)[0].papers[0].round, "The wrong exam")
    assert (sent > 1, lrs.take(store), lrs.standing()) == (True, sent, [])


def test_a_voided_statement_is_repeated_before_the_one_that_voids_it(store, pair):
    before = xapi_statements(store)
    amending.void(store, book.record(store.of(2)).graded[0].id, "She was helped")
    *repeated, voiding = xapi_statements(store)
    assert (repeated, voiding["object"]["id"]) == (before, before[0]["id"])


@pytest.mark.parametrize(("mark", "verb", "success"), [(50, "passed", True), (70, "attempted", None)])
def test_a_paper_with_a_voided_task_passes_only_if_it_would_whatever_that_task_was(
    store, tmp_path, mark, verb, success
):
    collect(store, returned(set_work(store, tmp_path / "week", TWO, pass_mark=mark), ANN, tmp_path / "ann", wrong={0}))
    amending.void(store, next(x.id for x in book.records(store)[0].graded if not x.passed), "A bad question")
    (whole,) = (x for x in xapi_statements(store) if "/assignments/" in x["object"]["id"])
    assert (whole["verb"]["display"]["en-US"], whole["result"].get("success")) == (verb, success)
    assert whole["context"]["extensions"][f"{xapi.HOME}/floorsim/voided-tasks"] == 1


def test_an_earlier_statement_whose_words_are_not_known_is_voided_and_not_repeated(home):
    home.mkdir()
    shutil.copy(FIXTURES / "format-4.db", home / FILE_NAME)
    released = json.loads((FIXTURES / "format-4.xapi.json").read_text(encoding="utf-8"))
    lrs = RecordStore(x for x in released if x["actor"]["name"] == "Ann Lee")
    with closing(Store()) as store:
        amending.void(store, next(x.id for x in book.record(store.of(3)).graded if not x.passed), "A bad question")
        lrs.take(store)
    assert lrs.counts()["Ann Lee"] == 3


def test_an_exam_that_was_left_blank_is_stated_for_one_who_has_no_other_work(store):
    with live_class.opened_class() as live:
        live.push(live_class.EXAM, live.join("Ann"))
        live.host.do(lambda room: room.close(reveal=True))
    assert [(x["actor"]["name"], x["result"]["success"]) for x in xapi_statements(store)] == [("Ann", False)]
