from contextlib import closing
from itertools import combinations

import pytest

from floorsim.course.playlist import Exercise, Playlist
from floorsim.files.errors import InputError
from floorsim.records.compliance import trail
from floorsim.records.gradebook import amending, book
from floorsim.records.identity import merges, moves
from floorsim.records.transfer import export_import
from floorsim.sim.journal.modes import Mode
from floorsim.storage import audit
from floorsim.study.store import Store
from support.class_records import held_class, record_of
from support.homework import ANN, BEN, SUM, collect, returned, set_work

SUMS = (Exercise(question=SUM),) * 4
QUIZ = Playlist("Quiz", SUMS, Mode.EXAM, pass_mark=75)


def homework(store, tmp_path, *wrongs):
    path = set_work(store, tmp_path / "week", SUMS, pass_mark=75)
    for number, wrong in enumerate(wrongs):
        returned(path, ANN, tmp_path / "in" / f"ann {number}", wrong)
    collect(store, tmp_path / "in")
    return record_of(store, ANN.name)


def test_a_voided_assignment_is_listed_and_counts_in_nothing_until_it_is_reinstated(store, tmp_path):
    before = homework(store, tmp_path, {0})
    amending.void(store, before.papers[0].id, "Her  neighbour\nworked it")
    after = record_of(store, ANN.name)
    assert (after.attempts, after.passed, after.unsupervised, after.mean, after.rules) == (0, 0, 0, None, {})
    assert [(x.score, x.verdict, x.counts) for x in after.papers] == [(75, "voided (was passed)", False)]
    assert [x.verdict for x in after.graded] == ["voided (was passed)"] * 3 + ["voided (was not passed)"]
    assert store.open(after.graded[0].id).runner.finished
    with pytest.raises(InputError, match="already voided"):
        amending.void(store, after.graded[0].id, "Again")
    with pytest.raises(InputError, match="with its whole assignment"):
        amending.reinstate(store, after.graded[0].id, "One alone")
    amending.reinstate(store, before.papers[0].id, "It was hers")
    amending.annotate(store, before.graded[0].id, "Seen by the desk")
    assert record_of(store, ANN.name) == before
    assert [(x.action, x.reason) for x in audit.of_trainee(store.database, before.trainee.id)] == [
        ("void", "Her neighbour worked it"),
        ("reinstate", "It was hers"),
        ("annotate", "Seen by the desk"),
    ]


def test_nothing_is_done_without_a_reason_or_to_an_unknown_result(store, tmp_path):
    paper = homework(store, tmp_path, ()).papers[0]
    for deed in (amending.void, amending.annotate):
        with pytest.raises(InputError, match="Give a reason"):
            deed(store, paper.id, " ")
        with pytest.raises(InputError, match="No result has the id"):
            deed(store, f"{paper.id}-9", "Why")
    with pytest.raises(InputError, match="is not voided"):
        amending.reinstate(store, paper.id, "Why")
    with pytest.raises(InputError, match="No round"):
        amending.withdraw(store.database, paper.id, "Why")
    assert audit.entries(store.database) == []


def test_the_second_return_counts_once_the_first_is_voided(store, tmp_path):
    first, second = homework(store, tmp_path, {0, 1}, ()).papers
    assert (first.counts, second.counts) == (True, False)
    amending.void(store, first.id, "The laptop failed")
    record = record_of(store, ANN.name)
    (work,) = book.list_set_work(store, [record])
    assert (record.paper(work).id, work.standing(record.paper(work))) == (second.id, "passed")


def test_voiding_tasks_of_a_failed_paper_never_passes_it(store, tmp_path):
    tasks = homework(store, tmp_path, {0, 1}).graded[::-1]
    found = {}
    for parts in (chosen for count in (1, 2, 3, 4) for chosen in combinations(range(4), count)):
        for part in parts:
            amending.void(store, tasks[part].id, "A faulty question")
        (found[parts],) = record_of(store, ANN.name).papers
        for part in parts:
            amending.reinstate(store, tasks[part].id, "It was sound")
    assert not any(paper.passed for paper in found.values())
    assert (found[0,].score, found[0,].verdict) == (66, "undecided, 1 task voided")
    assert (found[3,].score, found[3,].verdict) == (33, "not passed, 1 task voided")
    assert found[0, 1, 2, 3].verdict == "voided (was not passed)"


def test_a_withdrawn_round_counts_for_nobody_and_nobody_missed_it(store):
    wrong = held_class(store, QUIZ, {ANN.name: (), BEN.name: {0, 1}})
    store.trainees.add("Zed Idle", local=False)
    before = book.records(store)
    assert "Quiz" in amending.withdraw(store.database, wrong, "Pushed by mistake")
    records = book.records(store)
    (work,) = book.list_set_work(store, records)
    assert [(x.attempts, x.rules, work.standing(x.paper(work))) for x in records] == [
        (0, {}, "withdrawn (was passed)"),
        (0, {}, "withdrawn (was not passed)"),
        (0, {}, "withdrawn"),
    ]
    assert [(x.action, x.trainee) for x in audit.about(store.database, wrong)] == [("withdraw", None)]
    with pytest.raises(InputError, match="already withdrawn"):
        amending.withdraw(store.database, wrong, "Again")
    with pytest.raises(InputError, match="reinstate the round"):
        amending.reinstate(store, records[0].papers[0].id, "Hers alone")
    amending.reinstate(store, wrong, "It was the right one")
    assert book.records(store) == before


def test_one_trainees_class_round_is_voided_alone(store):
    held_class(store, QUIZ, {ANN.name: (), BEN.name: ()})
    amending.void(store, record_of(store, BEN.name).papers[0].id, "He had notes")
    assert [(x.attempts, x.papers[0].verdict) for x in book.records(store)] == [
        (4, "passed"),
        (0, "voided (was passed)"),
    ]


def test_of_two_seats_in_one_exam_that_are_merged_the_first_counts(store):
    held_class(store, QUIZ, {ANN.name: {0, 1}, "Nan Other": ()})
    ann, twin = book.records(store)
    merges.merge(store.database, twin.trainee.id, ann.trainee.id, "She joined twice")
    assert [(x.score, x.counts) for x in record_of(store, ANN.name).papers] == [(50, True), (100, False)]


def test_a_void_follows_its_work_to_another_trainee_and_to_another_machine(store, home, tmp_path):
    paper = homework(store, tmp_path, ()).papers[0]
    amending.void(store, paper.id, "Copied")
    moves.move(store.database, paper.id, store.trainees.add(BEN.name, local=False).id, "It was his")
    export_import.export(home, tmp_path / "all", store.database.clock)
    export_import.import_file(tmp_path / "new", tmp_path / "all", store.database.clock)
    with closing(Store(tmp_path / "new")) as there:
        ben = record_of(there, BEN.name)
        assert (ben.attempts, ben.papers[0].voided) == (0, True)
        assert [x.reason for x in trail.of_record(there.database, ben)] == ["Copied", "It was his"]


def test_the_gradebook_makes_no_more_queries_for_a_larger_class(store, tmp_path, monkeypatch):
    def queries():
        made, real = [], store.database.rows
        with monkeypatch.context() as patch:
            patch.setattr(store.database, "rows", lambda *asked: made.append(asked) or real(*asked))
            book.records(store)
        return len(made)

    path = set_work(store, tmp_path / "week", SUMS)
    returned(path, ANN, tmp_path / "in" / "ann")
    collect(store, tmp_path / "in")
    held_class(store, QUIZ, {"Cy Ode": ()})
    few = queries()
    returned(path, BEN, tmp_path / "in" / "ben")
    collect(store, tmp_path / "in")
    held_class(store, QUIZ, {"Di Fox": (), "Ed Gray": (), "Flo Hart": ()})
    assert queries() == few
