"""The floor of the first lessons, tickets, rulings, the question before finishing, and the debrief's summary."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from floorsim.course import lessons
from floorsim.engine import rules
from floorsim.engine.commands import Withdraw
from floorsim.market.orders import Side
from floorsim.market.tickets import Ticket
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.situation import Member, Situation
from floorsim.sim.wording import remedies
from floorsim_ui.app import frame
from support.floors import FACILITATION, FACILITATION_LINE

Key = Qt.Key
TO_THE_CROSS = FACILITATION_LINE[:6]


def start(user, mode=Mode.PRACTICE, situation=FACILITATION):
    user.window.work.start_drill(situation, "A drill", mode)
    return user.screen


def lesson_of(user):
    return user.screen.summary.lesson.toPlainText()


def test_the_first_lesson_is_bare_a_hidden_action_still_works_and_a_free_drill_has_everything(user):
    user.window.work.start_lesson(lessons.find("ticket"), 0)
    floor = user.screen
    assert [name for name, panel in floor.board.panels.items() if panel.isVisible()] == ["tickets", "crowd"]
    assert [name for name, x in floor.console.buttons.items() if x.isVisible()] == ["ask", "trade", "wait", "finish"]
    user.say("how's the market", "wait", "20 at 2.10")
    assert "offer 2.10" in floor.board.tickets.cards["T1"].status.text()
    assert floor.board.pit.zoom > 1
    start(user)
    assert all(each.isVisible() for each in (*floor.board.panels.values(), *floor.console.buttons.values()))


def test_a_new_panel_is_introduced_until_the_first_step(user):
    user.window.work.start_lesson(lessons.find("book-and-nbbo"), 0)
    assert "New on your screen: the ladder" in user.coach
    user.say("how's the market")
    assert "New on your screen" not in user.coach


def test_a_ticket_names_its_series_and_is_stamped_once_it_is_dead(user):
    floor = start(user)
    cards = floor.board.tickets.cards
    assert [(x.series.text(), x.stamp.isVisible()) for x in cards.values()] == [("XYZ Apr 50 call", False)] * 2
    user.say(*FACILITATION_LINE[:-1])
    user.window.work.attempt.runner.inject(Withdraw("T2"))
    floor.refresh()
    cards = floor.board.tickets.cards.values()
    assert [(x.stamp.word, x.order.font().strikeOut()) for x in cards] == [("Filled", True), ("Cancelled", True)]


def test_a_ruling_leads_with_the_fault_and_its_rule_opens_by_keyboard(user):
    page = start(user).coach.feedback
    user.say(*TO_THE_CROSS, "cross 40 at 2.10 facilitation")
    lines = page.toPlainText().splitlines()
    assert lines[1] == "Breach: The share for T2 is 32, and you crossed 40."
    assert ("40% of the whole order" in lines[2], lines[3].startswith("What to do:")) == (True, True)
    assert rules.FIRM_FORTY.statement not in page.toPlainText()
    page.setFocus()
    user.press(Key.Key_Tab, Key.Key_Return)
    assert rules.FIRM_FORTY.statement in page.toPlainText()
    user.press(Key.Key_Return)
    assert rules.FIRM_FORTY.statement not in page.toPlainText()


def test_no_remedy_has_a_number_or_names_a_kind_of_cross():
    said = " ".join(remedies.remedy(rule) for rule in vars(rules).values() if isinstance(rule, rules.Rule))
    assert len(said) > 1000
    assert [x for x in (*"0123456789", "facilitat", "regular", "solicit", "at-risk") if x in said] == []


def test_four_rulings_leave_the_note_in_sight_in_the_smallest_window(user):
    user.window.resize(*frame.SMALLEST)
    user.window.work.start_lesson(lessons.find("facilitation"), 0)
    user.say("cross 40 at 2.10 facilitation")
    QApplication.processEvents()
    coach = user.screen.coach
    assert coach.feedback.toPlainText().count("What to do") == 4
    assert coach.rect().contains(coach.note.geometry())
    assert coach.note.height() >= 100


@pytest.mark.parametrize("way", [("done", Key.Key_Return), (Key.Key_F10, Key.Key_Return)], ids=["said", "key"])
def test_done_with_work_in_hand_asks_first(user, way):
    floor = start(user, Mode.EXAM)
    user.press(*way)
    assert "You still hold 100 of T1 and 100 of T2" in user.answer(yes=False)
    assert (user.screen, user.window.work.attempt.runner.journal, floor.console.line.text()) == (floor, [], "")
    user.press(*way)
    user.answer()
    assert user.screen is user.window.work.debrief


@pytest.mark.parametrize("line", ["book it", "1.00 for 10", "refuse it: nothing done"])
def test_done_asks_nothing_once_the_ticket_is_dealt_with_rightly_or_not(user, line):
    start(user, Mode.EXAM, Situation(crowd=(Member("M1"),), tickets=(Ticket("T1", Side.BUY, 10, 100),)))
    user.say(line)
    user.press("done", Key.Key_Return)
    assert (user.asked, user.screen) == (None, user.window.work.debrief)


def test_the_question_goes_with_its_drill(user):
    start(user)
    user.press("done", Key.Key_Return)
    assert user.asked
    start(user)
    assert (user.asked, user.window.work.attempt.runner.finished) == (None, False)


def test_a_failed_debrief_leads_with_the_step_and_offers_a_new_drill(user):
    start(user)
    user.say(*TO_THE_CROSS, "cross 40 at 2.10 facilitation", "buy 40 from M1", "done")
    summary = user.screen.summary
    assert summary.verdict.text() == "Not passed"
    assert lesson_of(user).index('"cross 40 at') < lesson_of(user).index('"cross 32 at')
    assert ("A rule was broken" in summary.remarks.toPlainText(), "No breach" in summary.remarks.toPlainText()) == (
        True,
        False,
    )
    user.click(user.screen.new_drill)
    assert user.window.work.attempt.task.code


def test_another_lawful_line_is_called_as_good(user):
    start(user)
    user.say(*TO_THE_CROSS, "buy 48 from M1", "cross 32 at 2.10 facilitation", "done")
    assert lesson_of(user).startswith("A different line, and just as good")
    start(user)
    user.say(*FACILITATION_LINE)
    assert lesson_of(user).startswith("You took the model line")


def test_cutting_the_crowd_off_is_set_beside_the_models_wait(user):
    start(user)
    user.say("how's the market", "facilitation order", "2.10 for 100", "done")
    assert "Where it went wrong" in lesson_of(user)
    assert 'The model line\n"wait"' in lesson_of(user)
    assert 'Say "wait"' in lesson_of(user)


def test_stopping_too_soon_is_set_beside_the_step_that_was_due(user):
    start(user)
    user.say("how's the market", "wait", "done")
    assert lesson_of(user).index('"done"') < lesson_of(user).index('"facilitation order"')
    assert "Step " not in lesson_of(user)


def test_a_step_that_was_left_out_is_named_before_the_breach_that_it_caused(user):
    start(user, Mode.EXAM)
    user.say(*(line for line in FACILITATION_LINE if line != "facilitation order"))
    assert 'You first left the model line by leaving out "facilitation order".' in lesson_of(user)


def test_a_drill_that_was_cut_short_does_not_blame_its_last_step(user):
    floor = start(user)
    user.say("how's the market", "wait", "facilitation order")
    user.window.work.attempt.cut_short()
    floor.finished.emit()
    assert (lesson_of(user).startswith("What was left undone"), "You said" in lesson_of(user)) == (True, False)


def test_done_does_not_ask_about_what_a_facilitating_firm_has_left(user):
    start(user, Mode.EXAM)
    user.say(*FACILITATION_LINE[:-1])
    user.press("done", Key.Key_Return)
    assert user.screen is user.window.work.debrief
