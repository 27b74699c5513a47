"""What the window says of help in a lesson, of a drill's code, and of an exam that was left half blank."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from floorsim.course import lessons, solutions
from floorsim.course.exams import exam_plan
from floorsim.engine import commands as c
from floorsim.sim.journal.entries import Answer
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.realism import Realism
from floorsim.study import standings
from floorsim.study.heading import MOVE_IS_NEXT
from floorsim.study.progress import Progress
from floorsim.study.runs import starting
from floorsim.tasks import registry
from floorsim.tasks.question.item import AnswerForm, Item
from floorsim_ui.screens.places import Place
from floorsim_ui.screens.progress import attempt_rows
from floorsim_ui.screens.progress.attempt_table import AttemptTable
from floorsim_ui.screens.progress.trends_panel import TrendsPanel
from support.floors import FACILITATION


def test_the_coach_warns_before_the_move_and_the_debrief_offers_new_numbers(user):
    work, lesson = user.window.work, lessons.find("ticket")
    work.start_lesson(lesson, 2)
    first = work.attempt
    user.say("how's the market", "wait", "hint", "hint")
    assert (MOVE_IS_NEXT in user.coach, 'Say "' in user.coach) == (True, False)
    user.say("hint", "buy 'em", "buy 'em", "done")
    assert work.debrief.summary.verdict.text() == "Passed with help"
    assert "does not count for the lesson" in work.debrief.summary.reason.text()
    history = AttemptTable("History", lambda count: attempt_rows.past_work(user.window.store, count))
    user.qtbot.addWidget(history)
    history.refresh()
    (row,) = user.text_of(history)
    assert (row[0], row[-1]) == ("What is a ticket? Part 3 of 6 · 3 hints", "100 with help")
    user.click(work.debrief.onward)
    assert (work.attempt.heading, work.attempt.task == first.task) == (first.heading, False)


def test_a_lessons_generated_drill_shows_no_code(user):
    lesson = lessons.find("facilitation")
    part = max(number for number, each in enumerate(lesson.parts) if each.ask and each.label == "Drill")
    user.window.work.start_lesson(lesson, part)
    code = registry.code(user.window.work.attempt.task)
    assert code
    assert not any(code in each.text() for each in user.screen.findChildren(QLabel))
    assert user.screen.title.text().partition(": ")[2].startswith(("Buy ", "Sell "))


def test_a_refused_line_is_completed_by_the_missing_piece_or_typed_over(user):
    user.window.work.start_drill(registry.with_realism(FACILITATION, Realism.FLOOR), "A drill", Mode.PRACTICE)
    journal = user.window.work.attempt.runner.journal
    user.press("how's the market", Qt.Key.Key_Return, "April fifty calls", Qt.Key.Key_Return)
    assert [entry.step for entry in journal] == [c.Ask()]
    user.say("gibberish", "wait")
    user.press("facilitation order", Qt.Key.Key_Return, Qt.Key.Key_Escape, "buy 100 at 2.10", Qt.Key.Key_Return)
    assert user.window.work.attempt.runner.journal[-1].step == c.Disclose("T1", c.Disclosure.FACILITATION)


def test_progress_agrees_with_an_exam_that_was_mostly_left_blank(user):
    store = user.window.store
    sitting = starting.mock_exam(store, exam_plan.FULL)
    tasks = {position: sitting.attempt(position) for position in range(len(sitting))}
    numbers = [n for n, each in tasks.items() if isinstance(each.task, Item) and each.task.form is AnswerForm.NUMBER]
    unreadable, right = numbers[:2]
    for position in (unreadable, right):
        sitting.turn_to(position)
        answer = solutions.steps(tasks[position].task)[0]
        tasks[position].runner.send(answer if position == right else Answer("a", answer.blank))
    assert sitting.answered() == {right}
    score, progress = sitting.hand_in().score, Progress(store)
    assert progress.readiness().answers == 1
    assert {card.rule for card in progress.mistakes()} == {tasks[n].heading.rule for n in {0, unreadable} - {right}}
    assert [each for each in standings.of_rules(store) if each.needs_work] == []
    user.visit(Place.PROGRESS)
    assert (progress.days(), user.screen.findChild(TrendsPanel).figure.text()) == ([], f"{score}%")
