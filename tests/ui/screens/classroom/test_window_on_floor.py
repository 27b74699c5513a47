"""The instructor on a seat's floor from her window, and a trainee's window as she answers and overrules."""

from contextlib import ExitStack, closing

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from floorsim.classroom.floor import reading
from floorsim.classroom.net import codes
from floorsim.classroom.net import protocol as p
from floorsim.classroom.net.addresses import LOOPBACK
from floorsim.classroom.room import at_a_seat
from floorsim.sim.journal.overrulings import Overrule
from floorsim.study.store import Store
from floorsim_ui.screens.places import Place
from support.driving import opened
from support.live_class import DRILL, GREEDY, Seats, say, until

ENTER, ALT = Qt.Key.Key_Return, Qt.KeyboardModifier.AltModifier
WRONG = (*GREEDY, "buy 40 from M1", "done")


def wait(user, condition):
    user.qtbot.waitUntil(lambda: bool(condition()), timeout=30_000)


@pytest.fixture
def watching(user):
    """Her window on the first of two seats' floors."""
    user.visit(Place.START_CLASS)
    teacher = user.window.teacher
    user.choose(teacher.start_screen.address, LOOPBACK)
    user.click(teacher.start_screen.start)
    with ExitStack() as stack:
        stack.callback(teacher.stop)
        seats = Seats(stack, codes.read(teacher.console.code.text()))
        ann, bo = seats.join("Ann"), seats.join("Bo")
        teacher.host.do(lambda room: room.push(DRILL))
        for client in (ann, bo):
            until(client, lambda client=client: client.state.sheet)
        say(ann, *WRONG[:2])
        wait(user, lambda: "wait" in str(user.text_of(teacher.console.seats)))
        user.click_cell(teacher.console.seats, 0, 1)
        user.click(teacher.console.watch)
        yield teacher.watch, ann, bo


def last_line(client):
    return "".join(line.text for line in client.state.sheet.view.transcript[-1:])


def test_she_speaks_with_a_preview_hands_out_a_ticket_and_halts_every_floor(user, watching):
    watch, ann, bo = watching
    controls = watch.controls
    user.press(Qt.Key.Key_S, modifier=ALT)
    user.press("<b>Quiet</b>", ENTER)
    until(ann, lambda: last_line(ann) == "<b>Quiet</b>")
    assert (controls.line.text(), user.text_of(watch.steps)[-1][1]) == ("", "Official: <b>Quiet</b>")

    member = ann.state.sheet.view.crowd[1]
    user.choose(controls.way, f"Speak as {member.label}")
    user.click(controls.line)
    user.press("2.03 for")
    assert "no quote" in controls.notice.text() and not controls.send.isEnabled()
    user.press(" 50")
    assert controls.notice.text() == f"{member.label}: 2.03 for 50"
    user.press(ENTER)
    assert (controls.notice.text().startswith("Not done: The MPV"), controls.line.text()) == (True, "2.03 for 50")

    controls.line.clear()
    user.choose(controls.way, "Hand out a ticket")
    user.click(controls.line)
    user.press("sells 10 at the offer", ENTER)
    until(ann, lambda: len(ann.state.sheet.view.tickets) == 3)
    controls.everywhere.click()
    user.click(controls.halt)
    assert (controls.notice.text(), controls.halt.text()) == ("The halt reached 2 floors.", "Reopen")
    user.click(controls.halt)
    until(bo, lambda: last_line(bo) == "The series opens on the quote.")
    assert len(bo.state.sheet.view.tickets) == 2


def test_she_answers_a_hand_while_watching_and_from_the_console(user, watching):
    watch, ann, bo = watching
    assert not watch.hand.isVisible()
    for client in (ann, bo):
        client.ask(p.Hand(True, f"<i>{client.state.name}</i> asks"))
    wait(user, lambda: watch.hand.isVisible() and watch.hand.question.text() == "<i>Ann</i> asks")
    user.click(watch.hand.line)
    user.press("Read T2", ENTER)
    until(ann, lambda: ann.state.answer == "Read T2")
    assert not watch.hand.isVisible()
    user.click(watch.back)
    console = user.screen
    wait(user, lambda: 'Asks: "<i>Bo</i> asks"' in user.text_of(console.seats)[1])
    user.click_cell(console.seats, 1, 1)
    user.click(console.answer)
    user.answer(text="Ask first")
    until(bo, lambda: (bo.state.answer, bo.state.hand) == ("Ask first", False))


def test_she_strikes_a_breach_and_then_adds_one(user, watching):
    watch, ann, _ = watching
    say(ann, *WRONG[2:])
    wait(user, lambda: "not passed" in watch.title.text())
    watch.slider.setValue(2)
    assert not watch.overrule.isEnabled()  # the step is the crowd's
    watch.slider.setValue(next(n for n, x in enumerate(user.text_of(watch.steps)) if "cross 40" in x[1]))
    user.click(watch.overrule)
    user.answer(text="M1 had stepped out")
    assert watch.title.text() == "Ann: passed, 100, overruled"
    assert "The referee gave 69, not passed" in watch.controls.notice.text()
    assert all(words in watch.ruling.toPlainText() for words in ("M1 had stepped out", "The referee had ruled"))
    watch.slider.setValue(1)
    user.click(watch.overrule)
    dialog = user.asked
    assert not dialog.yes.isEnabled()
    user.choose(dialog.findChild(QComboBox), "Add a breach: Ask for a market first")
    dialog.entry.setFocus()
    user.answer(text="Nobody heard")
    until(ann, lambda: ann.state.sheet.verdict.startswith("Not passed"))
    assert user.text_of(watch.steps)[1][1] == "✗ how's the market (overruled)"


def test_a_trainee_asks_without_losing_his_line_and_sees_her_answer_and_her_overruling(qtbot, live, tmp_path):
    with closing(Store(tmp_path / "laptop")) as laptop:
        laptop.choose("pace", "Step mode")
        user = opened(qtbot, laptop)
        user.visit(Place.JOIN_CLASS)
        user.say("Ann", str(live.code))
        seat, strip = user.window.seat, user.window.seat.bar.question
        wait(user, lambda: user.window.bar is seat.bar)
        live.push(explain=True)
        wait(user, lambda: user.screen is seat.floor)
        user.press("how's the")
        user.press(Qt.Key.Key_Q, modifier=ALT)
        user.press("Which cross?", ENTER)
        assert (live.row("Ann").seat.question, strip.status.text()) == ("Which cross?", "Question sent")
        live.host.do(lambda room: at_a_seat.answer(room, 1, "<b>Read</b> T2"))
        wait(user, lambda: strip.answer.isVisible() and strip.answer.text() == "<b>Read</b> T2")
        user.click(strip.put_away)
        assert not strip.isVisible()
        user.say(" market")
        live.host.do(lambda room: room.inject(reading.read("M1: Speak up")))
        wait(user, lambda: "(M1): Speak up" in seat.floor.coach.toPlainText())
        user.say(*WRONG[1:])
        wait(user, lambda: user.screen is seat.debrief)
        ((step, _),) = ((x.step, x.rule) for x in seat.client.state.sheet.view.grade.breaches)
        live.host.do(lambda room: at_a_seat.overrule(room, 1, 0, Overrule(step, "", False, "M1 had stepped out")))
        wait(user, lambda: "(overruled)" in str(user.text_of(seat.debrief.yours)))
        assert "M1 had stepped out" in seat.debrief.explanation.toPlainText()
        seat.leave()
