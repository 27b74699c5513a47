"""A breach that "Retry from here" copies is listed once, and one that is committed again is listed again."""

import shutil
from contextlib import closing

import openpyxl
import pytest

from floorsim.course.playlist import Exercise
from floorsim.records.assignments import files, submissions
from floorsim.records.compliance import dossier
from floorsim.records.exports import export
from floorsim.records.gradebook import amending, book
from floorsim.records.identity import moves
from floorsim.sim.journal.modes import Mode
from floorsim.storage.database import FILE_NAME
from floorsim.study.heading import Heading
from floorsim.study.store import Store
from support.class_records import retried, said
from support.data_folders import FIXTURES
from support.floors import FACILITATION, FACILITATION_LINE, say
from support.homework import ANN, collect, set_work
from support.people import exported, imported

OPENING, TOO_MANY = FACILITATION_LINE[:6], "cross 40 at 2.10 facilitation"


def listed(store):
    """The attempt of each breach in the whole gradebook, and whether it counts."""
    dossiers = dossier.of_class(store, book.records(store))
    return [(x.task.id, not x.task.voided) for each in dossiers for x in each.breaches.breaches]


def last_step(attempt):
    return attempt.runner.history.head.number


def breach_step(attempt):
    return attempt.runner.grade().breaches[0].step


def retried_at_the_end(store, attempt):
    retry = retried(store, attempt, last_step(attempt), "done")
    assert retry.runner.grade().breaches
    return retry


@pytest.fixture
def first(store):
    """The hint gives its steps other numbers than their copies have."""
    attempt = said(store, "hint", *OPENING, TOO_MANY, "buy 40 from M1", "done")
    assert listed(store) == [(attempt.id, True)]
    return attempt


def test_a_copied_breach_is_listed_once_however_often_it_is_retried(store, first, tmp_path):
    retry = retried_at_the_end(store, first)
    retried_at_the_end(store, retry)
    retried(store, first, last_step(first))  # left unfinished
    assert listed(store) == [(first.id, True)]
    export.write(store, tmp_path / "book.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "book.xlsx")
    assert [row[-1] for row in sheets["Breaches"].values] == ["Attempt id", first.id]
    assert dict(zip(*sheets["Gradebook"].values, strict=True))["Breaches"] == 1


def test_the_same_breach_committed_again_after_the_retry_point_counts_here_and_after_a_move(store, first, tmp_path):
    again = retried(store, first, breach_step(first), TOO_MANY, "buy 40 from M1", "done")
    copy = retried_at_the_end(store, first)
    assert again.runner.history.journal == copy.runner.history.journal
    retried_at_the_end(store, again)
    assert listed(store) == [(first.id, True), (again.id, True)]
    with closing(Store(tmp_path / "other")) as there:
        imported(there, exported(store, tmp_path / "all"))
        assert listed(there) == listed(store)


def test_a_breach_that_was_taken_back_is_not_confused_with_the_one_that_was_copied(store):
    first = said(store, *OPENING, TOO_MANY, "undo", TOO_MANY, "buy 40 from M1", "done")
    retry = retried_at_the_end(store, first)
    assert listed(store) == [(first.id, True)] * 2
    amending.void(store, first.id, "A demonstration")
    assert listed(store) == [(first.id, False), (retry.id, True)]


def test_a_breach_counts_once_while_any_attempt_that_holds_it_is_not_void(store, first):
    second, third = retried_at_the_end(store, first), retried_at_the_end(store, first)
    for voided, expected in ((first, (second.id, True)), (second, (third.id, True)), (third, (first.id, False))):
        amending.void(store, voided.id, "A demonstration")
        assert listed(store) == [expected]
    amending.reinstate(store, first.id, "It was real")
    assert listed(store) == [(first.id, True)]


def test_a_breach_whose_first_attempt_is_gone_is_listed_once(store, first):
    second, _ = retried_at_the_end(store, first), retried_at_the_end(store, first)
    with store.database.writing() as connection:
        for table, column in (("evidence", "attempt"), ("journal", "attempt"), ("attempts", "id")):
            connection.execute(f"DELETE FROM {table} WHERE {column} = ?", [first.id])
    assert listed(store) == [(second.id, True)]


def test_a_breach_moves_with_the_attempt_in_which_it_was_committed(store, first):
    retry = retried_at_the_end(store, first)
    for attempt, name in ((first, "Ann Lee"), (retry, "Ben Roy")):
        moves.move(store.database, attempt.id, store.trainees.add(name, local=False).id, "The wrong profile")
    assert listed(store) == [(first.id, True)]


def test_a_breach_in_homework_that_was_retried_and_returned_is_listed_as_returned(store, tmp_path):
    path = set_work(store, tmp_path / "week", (Exercise(drill=FACILITATION),))
    laptop = store.of(store.trainees.add("Laptop").id)
    submission = submissions.begin(laptop, files.load_assignment(path), ANN)
    worked = submission.sitting().attempt(0)
    say(worked.runner, *OPENING, TOO_MANY, "buy 40 from M1", "done")
    worked.conclude()
    retry = retried_at_the_end(laptop, worked)
    submission.save_result(tmp_path / "in" / "ann")
    collect(store, tmp_path / "in")
    ((attempt, counts),) = listed(store)
    assert (attempt not in (worked.id, retry.id), counts) == (True, True)


def test_a_retry_from_an_earlier_format_is_traced_by_its_steps(store, first, tmp_path):
    retried_at_the_end(store, first)
    other = retried(store, first, breach_step(first), "cross 45 at 2.10 facilitation")
    with closing(Store(tmp_path / "old")) as old:
        imported(old, exported(store, tmp_path / "all"))
        with old.database.writing() as connection:
            connection.execute("DROP INDEX rated_attempts")
            for table in ("pit_journal", "pits", "class_lists", "homework"):
                connection.execute(f"DROP TABLE {table}")
            for later in ("carried", "skill", "difficulty"):
                connection.execute(f"ALTER TABLE attempts DROP {later}")
            connection.execute("PRAGMA user_version = 6")
    with closing(Store(tmp_path / "old")) as upgraded:
        assert listed(upgraded) == [(first.id, True), (other.id, True)]


def test_format_7_keeps_the_retry_point(home):
    """An attempt with a breach, a retry from after it, and a retry that commits it again."""
    home.mkdir()
    shutil.copy(FIXTURES / "format-7.db", home / FILE_NAME)
    with closing(Store()) as kept:
        again, _, first = book.record(kept).graded
        assert listed(kept) == [(first.id, True), (again.id, True)]


def test_a_breach_in_an_attempt_that_went_on_differently_on_two_machines_is_listed_once(store, tmp_path):
    attempt = store.begin(FACILITATION, Heading("Facilitation", Mode.PRACTICE))
    say(attempt.runner, "hint", *OPENING, TOO_MANY)
    with closing(Store(tmp_path / "other")) as there:
        imported(there, exported(store, tmp_path / "all"))
        say(there.open(attempt.id).runner, "buy 40 from M1")
        say(attempt.runner, "how's the market")
        assert imported(store, exported(there, tmp_path / "all")).conflicts == 1
    assert listed(store) == [(attempt.id, True)]


def test_a_move_is_in_the_workbooks_audit_sheet_under_both_trainees(store, first, tmp_path):
    moves.move(store.database, first.id, store.trainees.add("Bo Roy").id, "It was his")
    export.write(store, tmp_path / "book.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "book.xlsx")["Audit trail"].values
    assert [row[1] for row in rows] == ["Name", "Trainee", "Bo Roy"]
