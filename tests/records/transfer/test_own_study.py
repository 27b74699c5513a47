"""An export brings only own study to an instructor's folder, unless it is said to be an instructor's."""

import io
import sys
from contextlib import closing

import pytest
from msgspec import structs
from PySide6.QtWidgets import QCheckBox, QFileDialog, QLineEdit

from floorsim.course.playlist import Exercise, Playlist
from floorsim.records.assignments import catalogue, files, release, submissions
from floorsim.records.compliance import requirements
from floorsim.records.compliance.requirements import DrillNeed, Requirement
from floorsim.records.gradebook import amending, book
from floorsim.records.identity import merges, moves
from floorsim.records.transfer import export_import
from floorsim.sim.journal.modes import Mode
from floorsim.storage import audit, voids
from floorsim.study.store import Store
from floorsim_ui import entry_point
from floorsim_ui.kit.asking import Confirmation
from floorsim_ui.screens.places import Place
from support.class_records import held_class, record_of
from support.data_folders import contents, drilled, sat
from support.floors import FACILITATION
from support.homework import ANN, BEN, SUM, collect, returned, set_work, work, xapi_statements
from support.people import enrol, exported, members, number, titles, waiting

SUMS = (Exercise(question=SUM),) * 2
EASY = Requirement(title="Easy", drills=(DrillNeed("facilitation", 1, 1),))
OWN_STUDY = {"trainees", "attempts", "journal", "evidence", "cards", "sittings"}


@pytest.fixture
def laptop(tmp_path):
    with closing(Store(tmp_path / "laptop")) as opened:
        yield opened


@pytest.fixture
def teacher(store):
    enrol(store, "Ann Lee")
    return store


@pytest.fixture
def bring(tmp_path):
    def into(source, target, **whose):
        path = exported(source, tmp_path / "all")
        return export_import.import_file(target.database.path.parent, path, target.database.clock, **whose)

    return into


@pytest.fixture
def meddled(laptop, tmp_path):
    """A laptop with a failed exam of two questions, on which all that an instructor can do has been done."""
    exam = sat(laptop, 0, questions=2)
    exam.hand_in()
    amending.void(laptop, exam.id, "A bad day")
    amending.annotate(laptop, exam.id, "Excused")
    amending.withdraw(laptop.database, held_class(laptop, Playlist("Quiz", SUMS, Mode.EXAM), {"Ann Lee": ()}), "Why")
    returned(set_work(laptop, tmp_path / "week", SUMS), BEN, tmp_path / "in" / "ben", ())
    collect(laptop, tmp_path / "in")
    requirements.save(laptop.database, EASY)
    laptop.library.drills.add(FACILITATION)
    return laptop


def rename(store, name, crd=""):
    store.trainees.save(structs.replace(store.trainee, name=name, crd=crd))


def test_a_trainees_classes_voids_requirements_and_library_are_left_out_and_named(teacher, meddled, bring, home):
    before = contents(home)
    report = bring(meddled, teacher)
    after = contents(home)
    assert {table for table in after if after[table] != before[table]} <= OWN_STUDY
    assert (members(teacher), (home / "library").exists()) == (["Ann Lee"], False)
    assert [(x.score, x.counts) for x in record_of(teacher, "Trainee (2)").papers] == [(0, True)]
    assert (report.attempts, record_of(teacher, "Ann Lee").attempts, teacher.recent(1)) == (2, 0, [])
    assert report.left_out == (
        "1 class; 2 class members; 1 set assignment; 1 requirement; 4 voids, merges or other audit entries; "
        "1 new library file"
    )
    assert (bring(meddled, teacher)[:3], contents(home)) == ((0, 0, 0), after)


@pytest.mark.parametrize("way", ["empty folder", "said so", "said so later"])
def test_an_instructors_own_export_comes_whole(store, meddled, bring, way):
    if way != "empty folder":
        enrol(store, "Ann Lee")
    if way == "said so later":
        bring(meddled, store)
    report = bring(meddled, store, from_instructor=way != "empty folder")
    assert (report.files, report.left_out, members(store)) == (1, "", members(meddled))
    assert voids.read(store.database) == voids.read(meddled.database)
    assert [x.id for x in audit.entries(store.database)] == [x.id for x in audit.entries(meddled.database)]
    here, there = contents(store.database.path.parent), contents(meddled.database.path.parent)
    for table in ("classes", "rounds", "papers", "requirements", "assignments", "journal"):
        assert here[table] == there[table]
    assert [record_of(store, name).papers for name in ("Ann Lee", BEN.name)] == [
        record_of(meddled, name).papers for name in ("Ann Lee", BEN.name)
    ]


def test_a_folder_with_only_a_requirement_is_an_instructors(store, meddled, bring):
    requirements.save(store.database, structs.replace(EASY, title="Real"))
    bring(meddled, store)
    assert [each.title for each in requirements.every(store.database)] == ["Real"]


def test_moves_and_merges_on_the_laptop_neither_hide_work_nor_lend_it(teacher, laptop, bring):
    rename(laptop, "Cy")
    drilled(laptop, title="Cy's")
    drilled(laptop.of(laptop.trainees.add("Di").id), title="Di's")
    held_class(laptop, Playlist("Quiz", SUMS), {"Ace": ()})
    database, ace = laptop.database, number(laptop, "Ace")
    (own,), (seat,) = moves.work_of(database, 1), moves.work_of(database, ace)
    moves.move(database, own.id, ace, "Hidden")
    moves.move(database, seat.id, 1, "Borrowed")
    merges.merge(database, number(laptop, "Di"), 1, "Borrowed")
    bring(laptop, teacher)
    assert titles(teacher) == {"Ann Lee": [], "Cy": ["Cy's"], "Di": ["Di's"]}
    assert {who for (who,) in teacher.database.rows("SELECT trainee FROM cards")} == {3, 4}
    bring(laptop, teacher, from_instructor=True)
    assert titles(teacher) == titles(laptop) | {"Ann Lee": []}


@pytest.mark.parametrize("name", ["Trainee", "trainee", "Cy"])
def test_a_laptop_begun_from_the_instructors_export_stays_out_of_the_hidden_profile(teacher, laptop, bring, name):
    drilled(teacher, title="The instructor's")
    bring(teacher, laptop)
    rename(laptop, name)
    for title in ("First", "Second"):
        drilled(laptop, title=title)
        bring(laptop, teacher)
    assert [each.title for each in teacher.recent(9)] == ["The instructor's"]
    assert sorted(each.attempts for each in book.records(teacher)) == [0, 2]


@pytest.mark.parametrize(("crd", "profiles"), [("", 2), ("7", 1)])
def test_two_laptops_of_one_name_are_one_person_only_by_a_crd_number(teacher, bring, tmp_path, crd, profiles):
    for place in ("one", "two"):
        with closing(Store(tmp_path / place)) as laptop:
            rename(laptop, "Bo Roy", crd)
            drilled(laptop)
            bring(laptop, teacher)
            assert not any(bring(laptop, teacher))
    assert (len(titles(teacher)), len(waiting(teacher))) == (1 + profiles, profiles - 1)


def test_a_laptop_does_not_release_the_instructors_keys(teacher, laptop, bring, tmp_path):
    submissions.begin(laptop, files.load_assignment(set_work(teacher, tmp_path / "week", SUMS)), ANN)
    with laptop.database.writing() as connection:
        connection.execute("UPDATE assignments SET released = 1")
    bring(laptop, teacher)
    assert teacher.database.rows("SELECT set_here, released FROM assignments") == [(1, 0)]


def sat_on(laptop, path, wrong=(), person=ANN):
    submission = submissions.begin(laptop, files.load_assignment(path), person)
    work(submission, range(len(submission)), wrong)
    submission.sitting().hand_in()
    return submission


@pytest.mark.parametrize("mode", [Mode.PRACTICE, Mode.EXAM])
def test_a_first_go_on_a_laptop_counts_before_a_later_result_from_another(teacher, laptop, bring, tmp_path, mode):
    week = set_work(teacher, tmp_path / "week", SUMS, mode=mode)
    sat_on(laptop, week, wrong={0, 1})
    collect(teacher, returned(week, ANN, tmp_path / "second go"))
    report = bring(laptop, teacher)
    assert "takes the place of the result that was here" in str(report)
    (record,) = book.records(teacher)
    assert sorted((paper.score, paper.counts) for paper in record.papers) == [(0, True), (100, False)]
    assert {each["verb"]["display"]["en-US"] for each in xapi_statements(teacher)} == {"failed"}
    assert not any(bring(laptop, teacher))


def test_a_home_made_assignment_does_not_pass_for_the_instructors(teacher, laptop, bring, tmp_path):
    set_work(teacher, tmp_path / "week", SUMS)
    sat_on(laptop, set_work(laptop, tmp_path / "forged", SUMS[:1]))
    assert "was not set on this machine" in str(bring(laptop, teacher))
    assert [(each.papers, each.tasks) for each in book.records(teacher)] == [((), ())]


def test_an_assignment_from_elsewhere_that_is_worked_on_the_instructors_machine_says_so(store, laptop, tmp_path):
    sat_on(store, set_work(laptop, tmp_path / "forged", SUMS[:1]))
    set_work(store, tmp_path / "week", SUMS)
    assert [paper.title for paper in book.record(store).papers] == ["Week 1 (not set here)"]


def test_a_grade_that_was_raised_on_the_laptop_is_not_believed(teacher, laptop, bring, tmp_path):
    sat_on(laptop, set_work(teacher, tmp_path / "week", SUMS), wrong={0, 1})
    with laptop.database.writing() as connection:
        connection.execute("UPDATE attempts SET score = 100, passed = 1")
    bring(laptop, teacher)
    assert [paper.score for each in book.records(teacher) for paper in each.papers] == [0]


def test_an_exam_that_is_still_open_is_named_and_left_out(teacher, laptop, bring, tmp_path):
    submissions.begin(laptop, files.load_assignment(set_work(teacher, tmp_path / "week", SUMS, mode=Mode.EXAM)), ANN)
    assert bring(laptop, teacher).left_out == '"Week 1", which Ann Lee has not finished'
    assert teacher.database.rows("SELECT id FROM attempts") == []


def test_half_done_homework_is_named_and_does_not_overturn_a_result(teacher, laptop, bring, tmp_path):
    week = set_work(teacher, tmp_path / "week", SUMS)
    work(submissions.begin(laptop, files.load_assignment(week), ANN), [0], wrong={0})
    collect(teacher, returned(week, ANN, tmp_path / "handed in"))
    assert "Ann Lee has not finished" in str(bring(laptop, teacher))
    assert [(paper.score, paper.counts) for each in book.records(teacher) for paper in each.papers] == [(100, True)]


def test_a_laptop_with_a_members_name_and_number_joins_that_record_at_every_import_until_undone(store, laptop, bring):
    enrol(store, "Ann Lee|0012345")
    rename(laptop, "ann lee", "12345")
    for title in ("First", "Second"):
        drilled(laptop, title=title)
        report = bring(laptop, store)
        assert report.matched == (("Ann Lee",) if title == "First" else ())
    assert (titles(store), members(store)) == ({"Ann Lee": ["First", "Second"]}, ["Ann Lee|0012345"])
    assert {each["actor"]["account"]["name"] for each in xapi_statements(store)} == {"0012345"}
    merges.undo(store.database, merges.in_force(store.database)[0].number, "Not hers")
    bring(laptop, store)
    assert titles(store) == {"Ann Lee": [], "ann lee": ["First", "Second"]}


def test_a_laptop_with_only_a_members_name_waits_for_the_instructor(teacher, laptop, bring):
    rename(laptop, "Ann Lee")
    drilled(laptop, title="Hers")
    (doubt,) = bring(laptop, teacher).doubts
    assert [each.attempts for each in book.records(teacher)] == [0, 1]
    merges.merge(teacher.database, *doubt.twin_and_survivor(), "It is her laptop")
    assert [(each.trainee.local, each.attempts) for each in book.records(teacher)] == [(False, 1)]


def test_an_exam_is_graded_elsewhere_only_with_its_code(store, laptop, bring, tmp_path):
    with closing(Store(tmp_path / "setter")) as setter:
        week = set_work(setter, tmp_path / "week", SUMS, mode=Mode.EXAM)
        code = release.stored_code(setter, files.load_assignment(week))
    catalogue.adopt(store, files.load_assignment(week))
    sat_on(laptop, week)
    assert ("release code" in str(bring(laptop, store)), book.records(store)) == (True, [])
    release.enter_code(store, files.load_assignment(week), code)
    assert [each.outcome for each in bring(laptop, store).results] == ["imported"]
    assert [each.outcome for each in collect(store, returned(week, BEN, tmp_path / "ben"))] == ["imported"]


@pytest.mark.parametrize(("records", "asked"), [(True, True), (False, False)])
def test_a_folder_with_only_a_library_keeps_out_anothers_records(store, laptop, bring, tmp_path, home, records, asked):
    store.library.drills.add(FACILITATION)
    drilled(laptop)
    if records:
        requirements.save(laptop.database, EASY)
    question = export_import.question_before_import(home, exported(laptop, tmp_path / "all"), store.database.clock)
    bring(laptop, store)
    assert (bool(question), requirements.every(store.database), len(store.recent(9))) == (asked, [], int(not asked))


@pytest.mark.parametrize(
    ("typed", "flags", "taken"),
    [(None, [], False), (None, ["--from-instructor"], True), ("\n", [], False), ("y\n", [], True)],
)
def test_a_terminal_asks_and_a_script_needs_the_flag(
    teacher, meddled, tmp_path, monkeypatch, capsys, typed, flags, taken
):
    keyboard = io.StringIO(typed or "y\n")
    keyboard.isatty = lambda: typed is not None
    monkeypatch.setattr(sys, "stdin", keyboard)
    assert entry_point.main(["data", "import", str(exported(meddled, tmp_path / "all")), *flags]) == 0
    out, err = capsys.readouterr()
    assert ("1 requirement" in err, "--from-instructor" in out) == (typed is not None, not taken)
    assert bool(requirements.every(teacher.database)) == taken


@pytest.mark.parametrize("taken", [False, True])
def test_the_window_asks_before_it_imports(user, teacher, meddled, tmp_path, taken):
    user.visit(Place.BACKUPS)
    screen = user.screen
    user.click(screen.take_in)
    chooser = screen.findChild(QFileDialog)
    chooser.findChild(QLineEdit, "fileNameEdit").setText(str(exported(meddled, tmp_path / "all")))
    chooser.accept()
    user.qtbot.waitUntil(lambda: user.window.findChild(Confirmation) is not None, timeout=30_000)
    dialog = user.window.findChild(Confirmation)
    assert ("1 requirement" in dialog.question.text(), titles(teacher)) == (True, {"Ann Lee": []})
    dialog.findChild(QCheckBox).setChecked(taken)
    user.click(dialog.yes)
    user.qtbot.waitUntil(screen.export.isEnabled, timeout=30_000)
    assert (bool(requirements.every(teacher.database)), "Left out" in screen.news.text()) == (taken, not taken)
