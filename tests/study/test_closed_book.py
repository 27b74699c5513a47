"""No answer can be looked up while an exam is open, or before an exam's keys are released."""

import json
import sys
from contextlib import closing
from datetime import timedelta
from types import SimpleNamespace

import pytest
from msgspec import structs
from PySide6.QtCore import Qt

from floorsim.course.exams.exam_plan import ExamPlan
from floorsim.course.playlist import Exercise, Playlist
from floorsim.files.errors import InputError
from floorsim.records.assignments import catalogue, files, release, submissions
from floorsim.records.gradebook import book
from floorsim.records.transfer import export_import, restoring
from floorsim.sim.journal.modes import Mode
from floorsim.storage import audit
from floorsim.storage.backup import backups
from floorsim.storage.disk.clock import WallClock
from floorsim.study.heading import Heading
from floorsim.study.progress import Progress
from floorsim.study.runs import closed_book, starting
from floorsim.study.runs.closed_book import ClassSeat
from floorsim.study.store import Store
from floorsim_ui.cli import terminal
from floorsim_ui.screens.places import BEHIND_PASSPHRASE, FOR_INSTRUCTORS, Place
from support.clocks import Machine
from support.floors import FACILITATION, FACILITATION_LINE, SITUATIONS, say
from support.homework import ANN, BEN, SUM, collect, set_work, work
from support.live_class import EXAM, opened_class

TWO = (Exercise(question=SUM),) * 2


@pytest.fixture
def exam(store, tmp_path):
    return files.load_assignment(set_work(store, tmp_path / "exam", TWO, mode=Mode.EXAM))


@pytest.fixture
def laptop(tmp_path):
    with closing(Store(tmp_path / "laptop")) as opened:
        yield opened


def sat(laptop, exam, person=ANN):
    submission = submissions.begin(laptop, exam, person)
    work(submission, [0, 1], wrong=[1])
    submission.sitting().hand_in()
    return submission


def test_every_way_from_home_is_shut_for_every_profile_until_the_exam_is_handed_in(user, store):
    window, home = user.window, user.window.home
    old = store.begin(FACILITATION, Heading("A drill", Mode.PRACTICE))
    say(old.runner, *FACILITATION_LINE)
    old.conclude()
    sitting = starting.mock_exam(store, ExamPlan(3, 0))
    areas = [Place.COURSE, Place.PRACTICE, Place.PROGRESS, Place.RULEBOOK]
    ways = [Place.NEW_DRILL, Place.BACKUPS]
    disabled = [Place.INSTRUCTORS_DRILLS, Place.PLAY_FILE, Place.REVIEW_FILE, *FOR_INSTRUCTORS]
    for trainee, more in ((store.who, []), (store.trainees.add("Bo").id, [Place.EXAM])):
        store.switch(trainee)
        window.go_home()
        assert [place for place, each in window.rail.buttons.items() if not each.isEnabled()] == areas
        for place in ways + more:
            user.visit(place)
            assert (user.screen, "is open" in home.error.text()) == (home, True), place
        assert [place for place in disabled if user.offer(place).isEnabled()] == []
        user.visit(Place.TODAY)
        for place in (*areas, *disabled, *BEHIND_PASSPHRASE, Place.CALCULATORS):
            with pytest.raises(InputError, match="is open"):
                window.visit(place)
        user.press(Qt.Key.Key_R, modifier=Qt.KeyboardModifier.ControlModifier)
        window.home.attempts.attempt_wanted.emit(old.id)
        assert user.screen is home
    user.click(home.go)
    assert (user.screen, "under the name Trainee" in home.error.text()) == (home, True)
    sitting.hand_in()
    user.visit(Place.TODAY)
    user.visit(Place.RULEBOOK)
    assert user.screen is window.study.rulebook


@pytest.mark.parametrize(
    "command",
    [("rules", "facilitation"), ("lessons", "questions", "--key"), ("play", "1"), ("solve", "F"), ("check", "F")],
)
def test_the_terminal_is_shut_too(run, store, command):
    starting.mock_exam(store, ExamPlan(3, 30))
    status, out, error = run(*(SITUATIONS / "facilitation.toml" if word == "F" else word for word in command))
    assert (status, out, "A mock exam is open" in error) == (2, "", True)


def test_only_an_exam_that_can_still_be_answered_shuts_the_book():
    machine = Machine()
    with closing(Store(clock=machine)) as store:
        starting.from_library(store, Playlist("Practice", TWO, minutes=30))
        assert closed_book.why_shut(store) == ""
        starting.from_library(store, Playlist("A test", TWO, Mode.EXAM, 30))
        machine.wait(minutes=29)
        assert closed_book.why_shut(store).startswith('"A test" is open')
        machine.wait(minutes=2)
        assert closed_book.why_shut(store) == ""


def test_leaving_a_class_exam_keeps_the_book_shut_until_it_is_handed_in(qtbot, laptop):
    from support.driving import opened

    user = opened(qtbot, laptop)
    home, seat = user.window.home, user.window.seat

    def join():
        user.visit(Place.JOIN_CLASS)
        seat.join_screen.join_wanted.emit("Ann", str(live.code), "")
        qtbot.waitUntil(lambda: user.screen is not seat.join_screen, timeout=30_000)

    with opened_class() as live:
        live.push(EXAM)
        join()
        user.visit(Place.SETTINGS)
        assert ("clock runs on" in user.answer(yes=False), seat.sealed) == (True, True)
        user.click(seat.bar.leave)
        assert "clock runs on" in user.answer()
        user.window.follow("entry", "")
        assert (user.screen, home.error.text()[:29]) == (home, "An exam is open in your class")
        assert home.headline.text() == "Your class's exam"
        live.host.do(lambda room: room.close())
        join()
        user.click(seat.bar.leave)
        user.visit(Place.RULEBOOK)
        assert user.screen is user.window.study.rulebook


def test_an_exam_assignment_shows_nothing_until_its_code_is_entered(store, laptop, exam, tmp_path):
    submission = sat(laptop, exam)
    attempt = submission.sitting().attempt(0)
    assert (submission.graded(), Progress(laptop).cards(), [x.tasks for x in book.records(laptop)]) == ({}, [], [])
    with pytest.raises(InputError, match="held back"):
        closed_book.check_attempt(laptop, attempt)
    submission.save_result(tmp_path / "result")
    assert [each.score for each in collect(store, tmp_path / "result")] == [50]
    closed_book.check_attempt(store, store.open(book.records(store)[0].graded[0].id))
    with pytest.raises(InputError, match="not this assignment's"):
        release.enter_code(laptop, exam, "2222-2222")
    code = release.give_out(store, exam)
    assert code.replace("-", "") not in json.dumps(structs.astuple(exam), default=str).replace("-", "")
    release.enter_code(laptop, exam, f" {code.lower().replace('-', ' ')} ")
    closed_book.check_attempt(laptop, attempt)
    assert (submission.standing().score, submission.withheld) == (50, False)
    assert (release.give_out(store, exam), [each.action for each in audit.entries(store.database)]) == (
        code,
        ["release"],
    )


def test_a_trainee_cannot_release_or_collect_his_own_exam(laptop, exam, tmp_path):
    sat(laptop, exam).save_result(tmp_path / "result")
    catalogue.adopt(laptop, exam)
    with pytest.raises(InputError, match="set on another machine"):
        release.give_out(laptop, exam)
    assert [(each.outcome, each.score) for each in collect(laptop, tmp_path / "result")] == [("refused", None)]


def test_an_exam_with_its_lock_taken_off_is_another_assignment(store, laptop, exam, tmp_path):
    sat(laptop, structs.replace(exam, lock="")).save_result(tmp_path / "result")
    assert [each.outcome for each in collect(store, tmp_path / "result")] == ["refused"]


def test_the_release_command_gives_the_code_by_title_or_file(run, store, exam, tmp_path):
    told = f'The release code of "Week 1" is {release.stored_code(store, exam)}\n'
    assert run("release", "week 1")[:2] == run("release", tmp_path / "exam")[:2] == (0, told)
    assert 'did you mean "Week 1"' in run("release", "Week 2")[2]


def test_a_second_go_on_one_laptop_is_marked_under_any_profile(store, laptop, exam, tmp_path):
    sat(laptop, exam, BEN)
    laptop.switch(laptop.trainees.add("Another profile").id)
    sat(laptop, exam, ANN).save_result(tmp_path / "result")
    (receipt,) = collect(store, tmp_path / "result")
    mark = 'A second go: it had also been begun on the same laptop, as "Ben Roy".'
    assert (receipt.doubtful, mark in receipt.detail) == (True, True)
    assert [paper.note for paper in book.records(store)[0].papers] == [mark]


def test_only_its_own_seat_or_its_hosts_next_class_opens_a_book_that_a_class_exam_shut(laptop):
    seat = ClassSeat("10.0.0.1", "May", 3)
    for other in (ClassSeat("10.0.0.1", "May", 4), ClassSeat("127.0.0.1", "His own", 3)):
        closed_book.note_class_exam(laptop, seat, 600)
        closed_book.note_class_exam(laptop, other, 0)
        closed_book.forget_class_exam(laptop, other)
        assert closed_book.class_exam_until(laptop) > laptop.database.clock.now() + timedelta(minutes=24)
    for other in (seat, ClassSeat("10.0.0.1", "May"), ClassSeat("10.0.0.1", "June", 1)):
        closed_book.note_class_exam(laptop, seat, 600)
        closed_book.forget_class_exam(laptop, other)
        assert closed_book.why_shut(laptop) == ""


def test_a_passphrase_of_his_own_opens_nothing(run, store, monkeypatch, tmp_path):
    monkeypatch.setattr("floorsim.storage.passphrase.COST", 2)
    for name in ("FLOORSIM_NEW_PASSPHRASE", "FLOORSIM_PASSPHRASE"):
        monkeypatch.setenv(name, "his own words")
    assert run("passphrase", "set")[0] == 0
    starting.mock_exam(store, ExamPlan(3, 30))
    for command in (
        ("export", "gift", tmp_path / "a"),
        ("data", "export", tmp_path / "a"),
        ("data", "restore", "--exactly"),
    ):
        assert "A mock exam is open" in run(*command)[2]


def test_a_drill_at_the_terminal_stops_when_an_exam_begins(store, monkeypatch, capsys):
    def lines():
        yield "how's the market\n"
        starting.mock_exam(store, ExamPlan(3, 30))
        yield "hint\n"

    typed = lines()
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(readline=lambda: next(typed, ""), isatty=lambda: False))
    with pytest.raises(InputError, match="A mock exam is open"):
        terminal.play(store, "facilitation", Mode.LEARN, resume=False, as_json=False)
    assert "Hint:" not in capsys.readouterr().out


def test_a_restore_hides_no_earlier_go(store, exam, tmp_path):
    folder = tmp_path / "his"
    with closing(Store(folder)) as laptop:
        backup = backups.take(laptop.database.path, WallClock())
        sat(laptop, exam).save_result(tmp_path / "first")
    restoring.restore(folder, backup, WallClock(), salvage=False)
    with closing(Store(folder)) as laptop:
        catalogue.adopt(laptop, exam)
        assert [each.outcome for each in collect(laptop, tmp_path / "first")] == ["refused"]
        sat(laptop, exam).save_result(tmp_path / "second")
    assert "A second go" in collect(store, tmp_path / "second")[0].detail


def test_a_rehearsal_that_began_after_his_own_go_is_marked_in_his_next_file(store, laptop, tmp_path):
    homework = files.load_assignment(set_work(store, tmp_path / "homework", TWO))
    own = submissions.begin(laptop, homework, ANN)
    work(own, [0])
    own.save_result(tmp_path / "first")
    work(submissions.begin(laptop.of(laptop.trainees.add("Peek").id), homework, ANN), [0, 1])
    work(own, [1])
    own.save_result(tmp_path / "second")
    assert ["A second go" in collect(store, tmp_path / name)[0].detail for name in ("first", "second")] == [False, True]


def test_an_exam_that_an_import_brings_shuts_nothing_until_it_is_resumed(user, store, laptop, tmp_path):
    sitting = starting.mock_exam(laptop, ExamPlan(3, 0))
    export_import.export(laptop.database.path.parent, tmp_path / "his", WallClock())
    export_import.import_file(store.database.path.parent, tmp_path / "his", WallClock())
    assert closed_book.why_shut(store) == ""
    user.window.exam.open(sitting.id)
    assert "is open" in closed_book.why_shut(store)
    user.window.go_home()
