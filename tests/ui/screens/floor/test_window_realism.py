"""The levels of realism in the window, at a seat in a class and in the terminal."""

from contextlib import closing

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QLabel, QTextEdit, QWidget

from floorsim.engine import commands as c
from floorsim.records.gradebook import book
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.realism import Realism
from floorsim.sim.wording.floor_words import YOU
from floorsim.study.heading import Heading
from floorsim.study.plan import moving_up
from floorsim.study.store import Store
from floorsim.tasks import registry
from floorsim_ui.plain_text import floor_text
from floorsim_ui.printing import training_record
from floorsim_ui.screens.places import Place
from support.driving import opened
from support.floors import FACILITATION
from support.record_screens import reads_pdf, text_in
from support.studying import deal, work

ASK = "how's the market in the April 50 calls"
Key = Qt.Key


def start(user, realism=Realism.FLOOR):
    user.window.work.start_drill(registry.with_realism(FACILITATION, realism), "A drill", Mode.PRACTICE)
    return user.window.work.floor


def all_words(screen):
    shown = [each for each in screen.findChildren(QWidget) if each.isVisible()]
    words = [text for each in shown for text in (each.toolTip(), each.accessibleName(), each.accessibleDescription())]
    words += [each.text() for each in shown if isinstance(each, QLabel)]
    return " ".join(words + [each.toPlainText() for each in shown if isinstance(each, QTextEdit)])


def test_words_are_announced_then_fade_and_come_back_when_asked_for(user, monkeypatch):
    announced = []
    monkeypatch.setattr(QAccessible, "updateAccessibility", lambda event: announced.append(event.message()))
    floor = start(user)
    user.say(ASK, "wait")
    quote = next(line.text for line in floor.attempt.runner.view().just_said if line.speaker == "M1")
    assert quote in floor.earshot.words.toPlainText()
    assert quote in announced[-1]
    floor.earshot.fader.timeout.emit()
    floor.refresh()
    assert quote not in all_words(floor)
    assert not floor.board.transcript.isVisible()
    user.say("say again?")
    assert quote in floor.earshot.words.toPlainText()
    assert floor.earshot.fader.isActive()


def test_the_pad_takes_notes_by_keyboard_and_is_blank_for_the_next_drill(user):
    floor = start(user)
    user.press(Key.Key_N, modifier=Qt.KeyboardModifier.ControlModifier)
    user.press("M1 first", Key.Key_Escape)
    user.say(ASK)
    assert (floor.earshot.pad.toPlainText(), floor.attempt.runner.journal[-1].step) == ("M1 first", c.Ask())
    assert start(user).earshot.pad.toPlainText() == ""
    assert not start(user, Realism.COACHED).earshot.isVisible()


def test_the_forms_ask_for_the_series_and_the_order_and_pass_on_a_wrong_size(user):
    floor = start(user)
    form = user.console.form
    user.press(Key.Key_F2, Key.Key_Return)
    assert user.console.preview.text() == "Crowd: In what?"
    user.choose(form.choices["series"], "XYZ")
    user.click(user.console.send)
    user.press(Key.Key_F9, Key.Key_F3)
    user.choose(form.choices["ticket"], "Buy")
    user.choose(form.choices["disclosure"], "facilitation")
    assert user.console.preview.text() == "Crowd: Which way, how many, what price?"
    user.choose(form.statement.side, "buy")
    form.statement.size_field.setText("90")
    form.statement.price.setText("2.10")
    assert user.console.line.text() == "facilitation order, buy 90 at 2.10"
    user.click(user.console.send)
    assert "You said 90" in floor.coach.toPlainText()


def test_the_pit_keeps_its_own_pace_even_in_step_mode(user):
    floor = start(user, Realism.PIT)
    user.say(ASK)
    user.let_the_crowd_finish()
    assert (floor.pace.isVisible(), floor.mode.text()) == (False, "Practice, Pit realism")
    user.say("done")
    assert user.screen.title.text().endswith("Pit realism")


def test_the_level_chosen_in_practice_is_that_of_the_next_drill(user, store):
    user.visit(Place.PRACTICE)
    user.click(user.screen.realism.buttons[Realism.FLOOR])
    user.click(user.screen.start)
    assert user.window.work.attempt.task.realism is moving_up.level(store) is Realism.FLOOR


@pytest.mark.parametrize(("accepts", "level"), [(True, Realism.FLOOR), (False, Realism.COACHED)])
def test_a_rated_drill_offers_the_next_level_to_one_who_is_ready(user, store, accepts, level):
    for _ in range(moving_up.JUDGED):
        work(deal(store))
    user.visit(Place.PRACTICE)
    user.click(user.screen.start)
    assert "ready for Floor realism" in user.answer(yes=accepts)
    assert (user.window.work.attempt.task.realism, moving_up.promotion(store)) == (level, None)


def test_a_seat_has_no_quotes_and_asks_the_host(qtbot, tmp_path, live):
    live.push(realism=Realism.FLOOR)
    with closing(Store(tmp_path / "laptop")) as laptop:
        laptop.choose("pace", "Step mode")
        user = opened(qtbot, laptop)
        user.visit(Place.JOIN_CLASS)
        user.say("Ann Lee", str(live.code))
        qtbot.waitUntil(lambda: user.screen is user.window.seat.floor, timeout=30_000)
        user.say(ASK, "wait", "who was first?")
        view = user.screen.attempt.runner.view()
        assert (view.transcript, view.series[view.current].standing) == ((), ())
        assert user.screen.earshot.words.toPlainText().startswith("Official: On the ")
        user.window.close()


@reads_pdf
def test_the_training_record_counts_drills_by_level(qapp, store, tmp_path):
    work(store.begin(registry.with_realism(FACILITATION, Realism.PIT), Heading("A drill", Mode.PRACTICE)))
    training_record.write(store, book.record(store), tmp_path / "record.pdf")
    assert "by level of realism: Pit, 1 of 1." in text_in(tmp_path / "record.pdf")


def test_the_terminal_does_not_repeat_what_has_faded(run):
    def after_looking(*flags):
        out = run("play", "facilitation", *flags, lines=[ASK, "wait", "look", "quit"])[1]
        return out.partition("The crowd is quiet")[2]

    assert "Crowd offers:" in after_looking()
    faded = after_looking("--realism", "floor")
    assert ("Ticket T1" in faded, "Crowd offers:" in faded) == (True, False)
    assert "stays so" in run("play", "--resume", "--realism", "pit")[2]


@pytest.mark.parametrize("realism", Realism)
def test_with_motion_off_the_crowd_waits_at_every_level(user, realism):
    user.window.prefer(motion=False)
    floor = start(user, realism)
    floor.pace.setCurrentText("Fast crowd")
    user.say(ASK)
    assert (floor.attempt.runner.view().answering, floor.pacer.next_voice.isActive(), floor.pace.isVisible()) == (
        True,
        False,
        False,
    )
    user.window.prefer(motion=True)
    assert floor.pacer.next_voice.isActive()


def balloons(floor):
    """The members whose words are drawn a second from now."""
    pit, now = floor.board.pit, floor.board.pit.clock()
    pit.clock = lambda: now + 1
    floor.refresh()
    return {who for kind, who in pit.pieces if kind == "words" and who != YOU}


@pytest.mark.parametrize("realism", [Realism.FLOOR, Realism.PIT])
def test_a_resumed_drill_repeats_nothing_until_it_is_asked_for(user, realism):
    floor = start(user, realism)
    user.say(ASK, "wait")
    quote = next(line.text for line in floor.attempt.runner.view().just_said if line.speaker == "M1")
    assert balloons(floor)
    user.visit(Place.PRACTICE)
    user.window.work.open_stored(floor.attempt.id)
    assert (balloons(floor), floor.earshot.words.toPlainText()) == (set(), floor_text.FADED)
    user.say("say again?")
    assert quote in floor.earshot.words.toPlainText()
    user.say(ASK, "wait")
    assert balloons(floor)


@pytest.mark.parametrize(("seconds", "shown"), [(0, True), (60, False)])
def test_step_mode_keeps_only_the_words_that_have_not_faded(user, seconds, shown):
    floor = start(user)
    floor.board.pit.clock = lambda: 0
    floor.pace.setCurrentText("Slow crowd")
    user.say(ASK, "wait")
    floor.board.pit.clock = lambda: seconds
    floor.pace.setCurrentText("Step mode")
    assert bool(balloons(floor)) is shown


def test_the_terminal_resumes_without_what_has_faded(run):
    out = run("play", "facilitation", "--realism", "floor", lines=[ASK, "wait", "quit"])[1]
    resumed = run("play", "--resume", lines=["quit"])[1]
    assert ("(M1):" in out, "(M1):" in resumed, floor_text.FADED in resumed) == (True, False, True)


def test_just_heard_has_the_latest_lines_each_on_its_own_and_all_of_an_answer(user):
    earshot, lines = start(user).earshot, [f"Line {number}" for number in range(7)]
    earshot.overhear(lines, Realism.PIT)
    assert earshot.words.toPlainText().splitlines() == lines[-4:]
    earshot.hear(lines, Realism.PIT)
    assert earshot.words.toPlainText().splitlines() == lines


def test_the_gradebook_keeps_an_unfinished_rated_drill_shut(user, store):
    rated, unrated = deal(store), store.begin(FACILITATION, Heading("A drill", Mode.PRACTICE))
    for attempt in (rated, unrated):
        attempt.runner.send(c.Ask())
    tasks = {task.id: task for task in book.record(store).tasks}
    records = user.window.records
    records.show()
    records.gradebook.unfinished_wanted.emit(tasks[rated.id])
    assert user.screen is records.gradebook
    assert "its debrief is shut" in all_words(user.window)
    records.gradebook.unfinished_wanted.emit(tasks[unrated.id])
    assert user.screen is records.unfinished
