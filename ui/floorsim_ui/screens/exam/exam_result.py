"""A mock exam's or a playlist's result: the score by chapter, and each question explained."""

from collections.abc import Iterator

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from floorsim.course import syllabus
from floorsim.sim.drill_session import DrillSession
from floorsim.study.attempts import Attempt
from floorsim.study.progress import Progress
from floorsim.study.runs import marks
from floorsim.study.runs.marks import TaskMark
from floorsim.study.runs.sittings import Sitting
from floorsim.study.store import Store
from floorsim.tasks.puzzle.worksheet import Worksheet
from floorsim.tasks.question.item import AnswerForm, Item
from floorsim.tasks.question.response import Response
from floorsim_ui.kit import prose, theme
from floorsim_ui.kit.table import LEFT, RIGHT, Cell, Column, Table
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, label, page, restyle, row
from floorsim_ui.plain_text import item_text
from floorsim_ui.screens.course import rule_pages
from floorsim_ui.screens.question import item_screen


class ExamResult(QWidget):
    home_wanted = Signal()
    attempt_wanted = Signal(str)
    mistakes_wanted = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._marks: list[TaskMark] = []
        self._listed: list[int] = []
        self.home = button("Home", self.home_wanted.emit)
        self.score, self.verdict = label(look="title"), label(wrap=True)
        columns = [Column("Chapter", LEFT), Column("Right", RIGHT, 64), Column("", RIGHT, 60)]
        self.chapters = Table("By chapter", columns)
        self.questions = Table(
            "Questions", [Column("", RIGHT, 50), Column("Rule", LEFT)], selectable=True, header=False
        )
        self.questions.selectionModel().currentRowChanged.connect(self._explain)
        self.every = QCheckBox("Show all")
        self.every.toggled.connect(self._list)
        self.page = prose.Page("Explanation")
        self.replay = button("Open it as you left it", lambda: self.attempt_wanted.emit(self._chosen()))
        self.mistakes = button("Retry my mistakes", self.mistakes_wanted.emit, "primary")
        total = Panel("Your score", row(self.score, (self.verdict, 1), gap=12), margin=12)
        self._by_chapter = Panel("By chapter", (self.chapters, 1), margin=12)
        listed = Panel("Your misses", (self.questions, 1), row(self.every, STRETCH, self.mistakes), margin=12)
        left = column(total, (row((self._by_chapter, 1), (listed, 1), gap=10), 1), gap=10)
        why = Panel("Why", (self.page, 1), row(STRETCH, self.replay), margin=14)
        self.setLayout(page("Result", self.home, row((left, 10), (why, 8), gap=10)))

    def open(self, sitting: Sitting, remark: str = "") -> None:
        result, self._marks = sitting.result(), marks.of(sitting)
        t, mark = theme.tokens(), result.pass_mark
        self.score.setText(f"{result.score}%")
        self.verdict.setText(f"{remark}{sitting.place.title or 'Mock exam'}. {result}")
        restyle(self.verdict, "look", "accent" if result.passed else "bad")
        self.chapters.rows.update(
            [
                [
                    Cell(syllabus.BY_ID[chapter].title),
                    Cell(f"{right} of {asked}", t.muted),
                    Cell(
                        f"{'▼ ' * (low := 100 * right < mark * asked)}{100 * right // asked}%", t.bad if low else t.buy
                    ),
                ]
                for chapter, (right, asked) in marks.by_chapter(self._marks).items()
            ]
        )
        self._by_chapter.setVisible(all(each.chapter for each in self._marks))
        self.mistakes.setVisible(bool(Progress(self._store).mistakes()))
        self.every.setChecked(result.passes == result.tasks)
        self._list()
        self.questions.setFocus()

    def _list(self) -> None:
        t = theme.tokens()
        shown = {n: mark for n, mark in enumerate(self._marks) if self.every.isChecked() or not mark.passed}
        self._listed = list(shown)
        self.questions.rows.update(
            [
                [Cell(f"{'✓' if mark.passed else '✗'} {n + 1}", t.buy if mark.passed else t.bad), Cell(mark.subject)]
                for n, mark in shown.items()
            ]
        )
        self.questions.selectRow(0)
        self._explain()

    def _chosen(self) -> str:
        here = self.questions.currentIndex().row()
        return self._marks[self._listed[here]].attempt if 0 <= here < len(self._listed) else ""

    def _explain(self, *_indexes: QModelIndex) -> None:
        chosen = self._chosen()
        self.replay.setVisible(bool(chosen))
        self.page.write(_explained(self._store.open(chosen)) if chosen else ())


def _explained(attempt: Attempt) -> Iterator[str]:
    t, runner = theme.tokens(), attempt.runner
    if isinstance(runner, Response) and (verdict := (view := runner.view()).verdict):
        yield from item_screen.exhibit(view.exhibit) if view.exhibit else ()
        yield prose.paragraph(view.prompt, bold=True, pixels=14)
        word, *reasons = item_screen.explanation(verdict, every_reason=True)
        yield word
        if any(view.entered.values()) and not verdict.grade.passed:
            yield prose.paragraph(f"You said: {_words(runner.task, view.entered)}", t.bad, pixels=14)
        yield prose.paragraph(f"The answer: {_words(runner.task, runner.task.key)}", t.buy, pixels=14)
        yield from reasons
        return
    grade = runner.grade()
    yield prose.paragraph(
        runner.view().question if isinstance(runner, Worksheet) else "A task on the floor", bold=True, pixels=14
    )
    if isinstance(runner, Worksheet) and (result := runner.view().result):
        yield from (prose.paragraph(text) for text in runner.view().happenings)
        yield prose.paragraph(" ".join(grade.parts[0].notes), t.buy if grade.passed else t.bad, pixels=14)
        yield from (prose.sums(slide.ruling) for slide in result.slides if slide.ruling)
    elif isinstance(runner, DrillSession) and not attempt.answered:
        yield prose.paragraph("No answer. Open it to see the model line.")
    elif isinstance(runner, DrillSession):
        yield from (prose.paragraph(f"{x.name} {x.points} of {x.out_of}. {' '.join(x.notes)}") for x in grade.parts)
        rulings = [x.ruling for moment in runner.history.moments.values() for x in moment.breaches]
        yield from map(prose.ruling, rulings)
        if any(each.rule.id == attempt.heading.rule for each in rulings):
            yield rule_pages.lesson_link(attempt.heading.rule)
            return
    yield from rule_pages.behind(attempt.heading.rule)


def _words(item: Item, entered: dict[str, str]) -> str:
    chosen = [item.options[int(number) - 1].text for number in entered.get("", "").split()]
    return (" → " if item.form is AnswerForm.ORDER else " • ").join(chosen) or item_text.answer(item, entered)
