"""An exam question: the market that it shows, its answer sheet, and then its explanation."""

from collections.abc import Iterator

from floorsim.engine.commands import Finish
from floorsim.market.orders import Account
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Answer, TraineeStep
from floorsim.storage.disk.faults import StorageError
from floorsim.study.attempts import Work
from floorsim.tasks.question.exhibits import Exhibit
from floorsim.tasks.question.item import ItemView, Verdict
from floorsim.tasks.runners import Runs
from floorsim_ui.kit import prose, theme
from floorsim_ui.kit.task_exit import TaskExit
from floorsim_ui.kit.widgets import NARROW_MARGINS, STRETCH, Panel, button, column, label, row, scrolling, shortcut
from floorsim_ui.plain_text import item_text
from floorsim_ui.screens.course import rule_pages
from floorsim_ui.screens.question.options import AnswerSheet
from floorsim_ui.screens.sheet_screen import SheetScreen


class ItemScreen(SheetScreen):
    """Takes the answer to one question and, outside an exam, then explains it."""

    def __init__(self) -> None:
        super().__init__()
        self._response: Runs[ItemView] | None = None
        self._varies = self._in_lesson = False
        self.sheet: AnswerSheet | None = None
        self.prompt, self.instruction = label(look="prompt", wrap=True), label(look="muted", wrap=True)
        self.exhibit, self.coach = prose.Page("The market"), prose.Page("Explanation")
        self.hand_in = button("Hand in (Enter)", self._complete, "primary")
        self.vary.setText("Another like it")
        self._area = scrolling()
        self._market = Panel("The market", (self.exhibit, 1), margin=14)
        self._coach = Panel("Coach", (self.coach, 1), margin=14)
        ways = row((self.error, 1), self.again, self.vary, self.hand_in, self.onward)
        asked = column(self.prompt, self.instruction, (self._area, 1), ways, gap=10)
        question = Panel("Question", (asked, 1), margin=14)
        question.setMaximumWidth(860)
        panels = row((self._market, 400), (question, 560), (self._coach, 380))
        panels.insertStretch(0, 1)
        panels.addStretch(1)
        whole = column(row(self.title, STRETCH, self.mode, gap=12), (panels, 1), margins=NARROW_MARGINS)
        self.setLayout(whole)
        shortcut("F10", self, self._complete)

    def work(self, attempt: Work, notes: list[str], task_exit: TaskExit) -> None:
        super().work(attempt, notes, task_exit)
        self._response = attempt.runner
        self._varies = bool(attempt.heading.question)
        self._in_lesson = attempt.heading.lesson is not None
        view: ItemView = attempt.runner.view()
        self.prompt.setText(view.prompt)
        how = " Click, or press its letter." if view.options else ""
        self.instruction.setText(view.form.instruction + how)
        self._market.setVisible(view.exhibit is not None)
        self.exhibit.write(exhibit(view.exhibit) if view.exhibit else ())
        self.sheet = AnswerSheet(view)
        self.sheet.answered.connect(lambda blank, text: self._send(Answer(text, blank)))
        self.sheet.completed.connect(self._complete)
        self._area.setWidget(self.sheet)
        self._refresh()
        (self.onward if view.verdict else self.sheet).setFocus()

    def _complete(self) -> None:
        """Hand the answer in, or go on. Outside an exam, a stray Enter does not hand in an empty sheet."""
        assert self._response is not None
        if self._sealed or self._response.finished:
            self.next_wanted.emit()
        elif not any(self._response.view().entered.values()):
            self.error.setText("Give an answer first; a guess will do.")
        elif self._send(Finish()):
            self.onward.setFocus()
            self.finished.emit()

    def _send(self, step: TraineeStep) -> bool:
        assert self._response is not None
        try:
            self._response.send(step)
        except (NotAllowedError, StorageError) as error:
            self._refresh()
            self.error.setText(str(error))
            return False
        self._refresh()
        return True

    def _refresh(self) -> None:
        assert self._response is not None
        assert self.sheet is not None
        view = self._response.view()
        self.sheet.show_view(view)
        self.error.setText(view.trouble)
        self.hand_in.setVisible(not (view.verdict or self._sealed))
        self.onward.setVisible(bool(view.verdict or self._sealed))
        missed = view.verdict is not None and not view.verdict.grade.passed
        self.again.setVisible(missed and self._in_lesson and not self._varies)
        self.vary.setVisible(bool(view.verdict) and self._varies)
        self._coach.setVisible(bool(view.verdict or self._notes))
        self._coach.heading.setText("WHY" if view.verdict else "COACH")
        notes = (prose.paragraph(note, pixels=14) for note in self._notes)
        self.coach.write(explanation(view.verdict) if view.verdict else notes)


def explanation(verdict: Verdict, *, every_reason: bool = False) -> Iterator[str]:
    """The verdict and why, as HTML. A wrong option's reason, which is shown beside it, needs `every_reason`."""
    t, item = theme.tokens(), verdict.item
    word, *reasons, _ = verdict.grade.parts[0].notes
    yield prose.paragraph(word, t.buy if verdict.grade.passed else t.bad, bold=True, pixels=17)
    yield from (prose.paragraph(reason, t.gold, pixels=14) for reason in reasons if item.cells or every_reason)
    yield prose.paragraph(item.explanation, pixels=14)
    yield from rule_pages.in_brief(item.rule)


def exhibit(shown: Exhibit) -> Iterator[str]:
    """The market that a question shows, as HTML."""
    t = theme.tokens()
    yield prose.paragraph(shown.facts, t.muted)
    tickets = [(t.side(each.side), (each.id, item_text.ticket(each))) for each in shown.tickets]
    book = []
    for order in shown.book:
        colour = t.gold if order.account is Account.CUSTOMER else t.text
        terms = f"{order.side.capitalize()} {order.size} at {item_text.price(order)}"
        book.append((colour, (order.id, terms, item_text.terms(order))))
    away = [(t.text, (quote.id, item_text.away(quote))) for quote in shown.away]
    steps = [(t.text, (f"{number}.", text)) for number, text in enumerate(shown.happenings, 1)]
    for title, rows in (("Your tickets", tickets), ("The book, earliest first", book), ("Away", away), ("Then", steps)):
        if rows:
            yield prose.heading(title) + prose.table(rows)
