from contextlib import closing

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from floorsim.course import lessons, outline, rulebook
from floorsim.course.exams.exam_plan import ExamPlan
from floorsim.course.questions import bank
from floorsim.engine.commands import Ask
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.situation import Situation
from floorsim.study.heading import Heading, Purpose
from floorsim.study.runs import starting
from floorsim.study.store import Store
from floorsim.tasks.question.item import AnswerForm, Item
from floorsim_ui.screens.places import Place
from support.answering import answer
from support.clocks import Machine
from support.driving import opened
from support.floors import FACILITATION, FACILITATION_LINE

Key, ALT = Qt.Key, Qt.KeyboardModifier.AltModifier
BY_KIND = {x.kind: x for x in bank.shipped().values() if not x.topic and rulebook.shipped().entries[x.rule].scored}


@pytest.fixture
def machine():
    return Machine()


@pytest.fixture
def store(machine):
    with closing(Store(clock=machine)) as each:
        yield each


def pose(user, template):
    user.window.work.open_attempt(user.window.store.begin_question(template, Heading("A question", Mode.PRACTICE)))


@pytest.mark.parametrize("kind", sorted(BY_KIND))
def test_each_kind_of_question_is_answered_by_the_keyboard_and_explained(user, kind):
    pose(user, BY_KIND[kind])
    user.press(Key.Key_Return) if kind is not AnswerForm.TABLE else user.click(user.screen.hand_in)
    assert "Give an answer first" in user.screen.error.text()
    user.screen.sheet.setFocus()
    answer(user)
    assert user.screen.coach.toPlainText().startswith("Right.")
    assert user.window.store.recent(1)[0].passed


def test_a_wrong_option_is_told_why_and_leads_to_its_lesson_and_to_another_like_it(user):
    pose(user, BY_KIND[AnswerForm.CHOICE])
    first = user.window.work.attempt
    wrong = next(n for n, option in enumerate(first.task.options) if not option.right)
    user.click(user.screen.sheet.options[wrong])
    user.click(user.screen.hand_in)
    shown = user.screen.sheet.options[wrong]
    assert (shown.mark.text(), shown.why.text()) == ("✗", first.task.options[wrong].why)
    assert shown.why.isVisible() != (shown.why.text() in user.screen.coach.toPlainText())
    user.click(user.screen.vary)
    assert (user.window.work.attempt is not first, user.window.work.attempt.heading.question) == (
        True,
        first.heading.question,
    )
    answer(user)
    lesson = lessons.teaching(first.task.rule)
    user.click_link(user.screen.aside, f"Lesson {outline.place(lesson)}")
    assert user.screen.title.text() == lesson.title


def test_a_ruling_is_two_clicks_from_its_entry_and_the_drill_is_still_there(user):
    user.window.work.start_drill(FACILITATION, "A drill", Mode.PRACTICE)
    user.say(*FACILITATION_LINE[:6], "cross 40 at 2.10 facilitation")
    user.click_link(user.screen.coach.feedback, "The rule:")
    user.click_link(user.screen.coach.feedback, "See it in the rulebook")
    text = user.screen.rules.page.toPlainText() + user.screen.rules.margin.toPlainText()
    assert text.startswith("The facilitating firm's 40%")
    assert all(words in text for words in ("SOURCE\nFloor Broker Manual", "STANDING\nSettled", "Worked example"))
    user.press(Key.Key_Escape)
    user.say("undo", *FACILITATION_LINE[6:])
    assert user.screen.summary.score.text() == "69"


def test_the_rulebook_is_searched_gives_both_readings_and_drills_a_rule(user):
    user.visit(Place.RULEBOOK)
    user.choose(user.screen.rules.shelf, "Disputed")
    user.qtbot.keyClicks(user.screen.query, "split-price priority")
    entry = rulebook.shipped().entries["cross-split-price"]
    assert entry.details
    assert all(text in user.screen.rules.page.toPlainText() for text in (*entry.readings, *entry.details))
    user.click(user.screen.rules.drill)
    answer(user)
    user.click(user.screen.onward)
    assert (user.window.work.attempt.heading.rule, user.window.work.attempt.runner.finished) == (entry.id, False)


def test_a_lesson_runs_from_its_reading_to_the_next_and_is_ticked_on_the_map(user):
    lesson, after = lessons.course()[1:3]
    user.find_lesson(lesson.id)
    user.click(user.screen.go)
    for card in lesson.deck:
        assert user.screen.view.page.toPlainText().startswith(card.title)
        user.click(user.screen.onward)
    for _ in lesson.parts:
        answer(user)
        user.click(user.screen.onward)
    assert user.screen.score.text() == f"{len(lesson.parts)} of {len(lesson.parts)}"
    user.click(user.screen.onward)
    assert user.screen.lesson is after
    user.click(user.screen.course)
    assert [user.screen.map.item(n).text().rpartition(": ")[2] for n in (1, 2, 3)] == ["Up next", "Done", "To come"]


def test_a_short_exam_is_sat_with_a_skip_a_flag_and_a_crash_and_its_miss_is_explained(user, qtbot, machine):
    user.visit(Place.EXAM)
    user.click(user.screen.quick)
    user.click(user.screen.start)
    user.press(Key.Key_F, Key.Key_Right, modifier=ALT)
    for _ in range(9):
        answer(user)
    machine.wait(minutes=10)
    user.window.close()
    with closing(Store(clock=machine)) as store:
        user = opened(qtbot, store)
        user.press(Key.Key_Return)
        bar = user.window.bar
        assert (bar.clock.text(), bar.count.text()) == ("0:20:00 left", "9 of 20 answered")
        user.press(Key.Key_R, modifier=Qt.KeyboardModifier.ControlModifier)
        for _ in range(10):
            answer(user)
        assert [each.accessibleName() for each in user.screen.questions[:2]] == [
            "Question 1, not answered, flagged",
            "Question 2, answered",
        ]
        user.click(user.screen.hand_in)
        result, missed = user.screen, user.window.exam.sitting.attempt(0).heading.rule
        assert (result.score.text, user.text_of(result.questions)[0][0]) == ("95%", "✗ 1")
        assert lessons.teaching(missed).title in result.page.toPlainText()
        user.click(result.replay)
        user.click(user.screen.onward)
        assert user.screen is result
        user.window.close()


def test_an_exam_begun_by_accident_is_discarded_but_not_one_with_an_answer(user):
    user.visit(Place.EXAM)
    start = user.screen
    user.click(start.quick)
    user.click(start.start)
    user.click(user.window.bar.review)
    user.click(user.screen.discard)
    assert (user.screen, user.window.bar, user.text_of(start.past.table)) == (start, None, [])
    user.visit(Place.TODAY)
    user.visit(Place.EXAM)
    user.click(start.start)
    answer(user)
    user.click(user.window.bar.review)
    assert not user.screen.discard.isVisible()


def test_when_time_runs_out_the_exam_hands_itself_in(user, machine):
    user.visit(Place.EXAM)
    user.click(user.screen.more)
    for box, value in ((user.screen.form.questions, "2"), (user.screen.form.pass_mark, "50")):
        box.selectAll()
        user.qtbot.keyClicks(box, value)
    user.click(user.screen.start)
    answer(user)
    machine.wait(minutes=150)
    user.qtbot.waitUntil(lambda: user.window.bar is None)
    assert user.screen.title.text() == "Mock exam"
    assert user.screen.verdict.text() == "Time ran out. 1 of 2 right, and 50% passes."
    assert (user.screen.headline.text(), user.screen.score.text) == ("Passed", "50%")


def test_home_offers_mistakes_and_reviews_and_progress_plots_and_replays_them(user, machine):
    pose(user, BY_KIND[AnswerForm.NUMBER])
    user.say("987654")
    user.visit(Place.TODAY)
    assert user.screen.mistakes.text() == "Retry my mistakes (1)"
    user.click(user.screen.mistakes)
    answer(user)
    user.click(user.screen.onward)
    assert (user.screen.notice.text(), user.screen.mistakes.isVisible()) == ("Nothing is left to retry.", False)
    machine.wait(days=9)
    user.visit(Place.PROGRESS)
    progress = user.screen
    user.qtbot.waitUntil(lambda: progress.trends.plot.canvas is not None)
    assert len(progress.trends.plot.canvas.getPlotItem().listDataItems()[0].getData()[1]) == 1
    assert (progress.readiness.verdict.text(), user.text_of(progress.rules)[0][4]) == ("Too early to tell", "Due")
    user.click(progress.tabs[2])
    user.click_cell(progress.attempts, 1, 0)
    assert user.screen.sheet.fields[0].text() == "987654"
    user.visit(Place.TODAY)
    user.press(Key.Key_Return)
    assert user.window.work.attempt.heading.purpose is Purpose.REVIEW


def test_a_second_trainee_starts_afresh_and_the_first_finds_his_work(user):
    user.window.work.start_drill(FACILITATION, "A drill", Mode.PRACTICE)
    user.say("how's the market")
    user.visit(Place.TODAY)
    user.pick_from(user.screen.trainee, "Add a trainee…")
    dialog = user.window.findChild(QDialog)
    for name, error in (("trainee", 'There is already a trainee called "trainee" on this machine.'), ("Ada", None)):
        dialog.entry.setText(name)
        user.click(dialog.yes)
        assert error is None or dialog.error.text() == error
    assert (user.screen.trainee.currentText(), user.screen.go.text()) == ("Ada", "Start")
    user.choose(user.screen.trainee, "Trainee")
    assert user.screen.go.text() == "Resume"


@pytest.fixture
def in_an_exam(user, monkeypatch):
    """Opens a mock exam at its first question whose task fits."""

    def go_to(fits):
        sitting = starting.mock_exam(user.window.store, ExamPlan())
        sitting.change(position=next(n for n in range(len(sitting)) if fits(sitting.attempt(n).task)))
        user.window.exam.open(sitting.id)
        return user.window.exam.sitting

    monkeypatch.setattr(starting.secrets, "randbits", lambda _bits: 1)
    return go_to


def test_in_an_exam_enter_chooses_the_option_that_the_arrows_reached_and_otherwise_goes_on(user, in_an_exam):
    sitting = in_an_exam(lambda task: isinstance(task, Item) and task.form is AnswerForm.CHOICE)
    here = sitting.place.position
    user.press(Key.Key_Down, Key.Key_Down, Key.Key_Return)
    assert (sitting.place.position, sitting.attempt(here).runner.view().entered) == (here, {"": "2"})
    user.press(Key.Key_Return)
    assert (sitting.place.position, sitting.answered()) == (here + 1, {here})


def test_the_review_tells_a_task_that_was_only_begun(user, in_an_exam):
    here = in_an_exam(lambda task: isinstance(task, Situation)).place.position
    user.window.work.floor.send([Ask()])
    user.click(user.window.bar.review)
    assert user.screen.questions[here].accessibleName() == f"Question {here + 1}, not finished"
    assert user.screen.summary.text().endswith("1 not finished, which would be graded as it stands.")


def test_the_arrows_move_over_the_course_map_from_where_it_opens(user):
    user.visit(Place.COURSE)
    user.press(Key.Key_Down, Key.Key_Return)
    assert (user.screen, user.screen.lesson) == (user.window.study.reader, lessons.course()[1])


def test_progress_puts_what_was_missed_first(user):
    pose(user, template := BY_KIND[AnswerForm.NUMBER])
    user.say("987654")
    user.visit(Place.PROGRESS)
    assert user.text_of(user.screen.rules)[0][::4] == [rulebook.shipped().entries[template.rule].title, "Missed"]
