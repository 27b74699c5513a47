"""The course's part of `floorsim screens`: the map, questions, a mock exam and progress."""

from collections.abc import Iterator

from floorsim.course import lessons, solutions
from floorsim.course.questions import bank
from floorsim.engine.commands import Finish
from floorsim.sim.journal.modes import Mode
from floorsim.study.heading import Heading
from floorsim.tasks.question.item import AnswerForm
from floorsim_ui.app.window import Window
from floorsim_ui.screens.places import Place
from floorsim_ui.screens.question.item_screen import ItemScreen


def screens(window: Window) -> Iterator[str]:
    window.show_course(lessons.find("facilitation"))
    yield "course"
    window.study.course.go.click()
    yield "lesson-card"
    window.study.reader.turn_to(2)
    yield "lesson-card-slider"
    window.show_summary(lessons.course()[0])
    yield "lesson-summary"
    for form in (AnswerForm.CHOICE, AnswerForm.ORDER, AnswerForm.TABLE):
        asked = [each for each in bank.shipped().values() if each.kind is form and not each.topic]
        template = max(asked, key=lambda each: each.shown and each.floor is not None)
        window.work.open_attempt(window.store.begin(template.pose(1), Heading("A question", Mode.PRACTICE)))
        screen = window.work.sheet_screen(ItemScreen)
        assert screen.sheet is not None
        for option in screen.sheet.options[:2]:
            option.click()
        for field in screen.sheet.fields[:1]:
            field.insert("20")
        yield f"item-{form}"
        screen.hand_in.click()
        yield f"item-{form}-answered"
    window.visit(Place.EXAM)
    yield "exam-start"
    window.exam.start.more.click()
    yield "exam-more"
    window.exam.start.more.click()
    window.exam.start.start.click()
    yield "exam-question"
    window.exam.bar.flag.click()
    for position in range(2, 17):
        attempt = window.exam.sitting.attempt(position)
        for step in solutions.steps(attempt.task):
            if not isinstance(step, Finish):
                attempt.runner.send(step)
    window.exam.bar.review.click()
    yield "exam-review"
    window.exam.review.hand_in.click()
    yield "exam-result"
    window.visit(Place.EXAM)
    yield "exam-trend"
