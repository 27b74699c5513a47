"""The debrief: the score, and the attempt replayed beside the model line."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QModelIndex, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QProgressBar, QSlider, QWidget

from floorsim.course.lessons import PanelName
from floorsim.course.rulebook import engine_rules
from floorsim.sim.debrief import Debrief, Timeline, TimelineRow
from floorsim.sim.scoring.grade import Grade, Part
from floorsim.sim.wording import floor_words
from floorsim_ui.kit import notices, prose, theme, widgets
from floorsim_ui.kit.table import LEFT, RIGHT, Cell, Column, Table
from floorsim_ui.kit.widgets import STRETCH, Panel, ShortLabel, button, column, empty, holder, label, row
from floorsim_ui.plain_text import floor_text
from floorsim_ui.screens.floor.board import MARKET_WIDTH, Board
from floorsim_ui.screens.navigator import TraineeScreen

_REPLAY_PAUSE = 900


class DebriefScreen(TraineeScreen):
    retry_wanted = Signal(object, int)  # a timeline and a step of it
    save_wanted = Signal(object, int)

    def __init__(self) -> None:
        super().__init__()
        self.board = Board()
        self.explanation, self.remarks = prose.Page("Ruling"), prose.Page("Checklist, and remarks on the score")
        self.title, self.score, self.verdict = ShortLabel(look="strong"), label(look="title"), label(wrap=True)
        self.notice = ShortLabel(look="accent")
        columns = [Column("", RIGHT, 34), Column("", LEFT)]
        self.yours = Table("Your line", columns, selectable=True, header=False, compact=True)
        self.model = Table("The model line", columns, selectable=True, header=False, compact=True)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Timeline")
        self.replay = button("Replay", self._toggle_replay)
        self.retry = button("Retry from here", lambda: self.retry_wanted.emit(*self._position()))
        self.vary = button("Same idea, new numbers")
        self.look_alike = button("One fact changed")
        self.look_alike.setToolTip("The same numbers, with one deciding fact changed")
        self.save = button("Save as a situation file", lambda: self.save_wanted.emit(*self._position()))
        self.onward = button("Continue", look="primary")
        self._bars = row(gap=10)
        self._timelines: dict[Table, Timeline] = {}
        self._active = self.yours
        self._timer = QTimer(self, interval=_REPLAY_PAUSE)
        self._timer.timeout.connect(self._replay_next)
        self.slider.valueChanged.connect(self._show_step)
        for table in (self.yours, self.model):
            table.selectionModel().currentRowChanged.connect(partial(self._select, table))
            table.clicked.connect(partial(self._select, table))
        self._lay_out()

    def _lay_out(self) -> None:
        panels = self.board.panels
        self._ruling = Panel("The ruling", self.explanation)
        result = Panel("Your score", row(self.score, (self.verdict, 1), gap=12), self._bars, (self.remarks, 1))
        left = column((result, 1), (self._ruling, 1))
        lines = row(Panel("Your line", self.yours), Panel("The model line", self.model))
        centre = column((panels[PanelName.CROWD], 6), row(self.replay, (self.slider, 1)), (lines, 5))
        self.board.tickets.tallest = 190
        right = column(panels[PanelName.TICKETS], (self.board.market_column(chart=False), 1))
        whole = column(
            row(self.title, STRETCH, self.board.facts, gap=12),
            (row(holder(left, 352), (centre, 1), holder(right, MARKET_WIDTH)), 1),
            row(self.retry, self.vary, self.look_alike, self.save, (self.notice, 1), self.onward),
            margins=widgets.NARROW_MARGINS,
        )
        self.setLayout(whole)

    def review(self, title: str, debrief: Debrief, onward: str) -> None:
        """Show a debrief, open at its first breach or miss, or else at its last trade."""
        self.title.setText(f"Debrief: {title}")
        self.onward.setText(onward)
        self.notice.clear()
        self._show_grade(debrief.grade)
        self.forget()  # so that filling the tables selects nothing
        for table, timeline in ((self.yours, debrief.yours), (self.model, debrief.model)):
            table.rows.update([[Cell(), Cell("The start", theme.tokens().muted)], *map(step_cells, timeline.rows)])
        self._timelines = {self.yours: debrief.yours, self.model: debrief.model}
        self.board.ladder.reset_axis()
        rows = list(enumerate(debrief.yours.rows, 1))
        breaches = [n for n, each in rows if each.breaches]
        misses = [n for n, each in rows if each.missed]
        notable = breaches or misses or [n for n, each in reversed(rows) if each.upheld or each.remark]
        self._go_to(self.yours, notable[0] if notable else len(rows))
        self.onward.setFocus()

    def forget(self) -> None:
        """Let go of the two timelines, which for a shift are large."""
        self._timelines = {}

    def tell(self, text: str, *, bad: bool = False) -> None:
        notices.show(self.notice, text, "bad" if bad else "accent")

    def hideEvent(self, event: QHideEvent) -> None:
        self._stop_replay()

    def _show_grade(self, grade: Grade) -> None:
        self.score.setText(str(grade.score))
        hints = {0: "", 1: " 1 hint used."}.get(grade.hints, f" {grade.hints} hints used.")
        cut = " Cut short, and graded as it stood." if grade.cut_short else ""
        notices.show(self.verdict, f"{floor_text.verdict(grade)}.{cut}{hints}", "accent" if grade.passed else "bad")
        empty(self._bars)
        for part in grade.parts:
            self._bars.addWidget(_score_bar(part))
        self.remarks.write([*_checklist(grade), *_remarks(grade)])

    def _select(self, table: Table, index: QModelIndex, _previous: QModelIndex | None = None) -> None:
        if self._timelines and index.isValid() and (table, index.row()) != (self._active, self.slider.value()):
            self._go_to(table, index.row())

    def _go_to(self, table: Table, position: int) -> None:
        self._active = table
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, len(self._timelines[table].rows))
            self.slider.setValue(position)
        self._show_step()

    def _current_row(self) -> TimelineRow | None:
        return self._timelines[self._active].rows[self.slider.value() - 1] if self.slider.value() else None

    def _position(self) -> tuple[Timeline, int]:
        step = self._current_row()
        return self._timelines[self._active], step.number if step else 0

    def _show_step(self) -> None:
        timeline, number = self._position()
        mine = self._active is self.yours
        other = self.model if mine else self.yours
        other.clearSelection()
        other.scrollTo(other.rows.index(min(self.slider.value(), other.rows.rowCount() - 1), 0))
        self._active.selectRow(self.slider.value())
        self.board.show_view(timeline.floor(number))
        self._ruling.legend(f"{'your' if mine else 'the model'} line, step {number}")
        self.explanation.write(explain(self._current_row()))
        self.retry.setEnabled(mine)

    def _toggle_replay(self) -> None:
        if self._timer.isActive():
            self._stop_replay()
        else:
            self.slider.setValue(0)
            self.replay.setText("Stop")
            self._timer.start()

    def _replay_next(self) -> None:
        self.slider.setValue(self.slider.value() + 1)
        if self.slider.value() == self.slider.maximum():
            self._stop_replay()

    def _stop_replay(self) -> None:
        self._timer.stop()
        self.replay.setText("Replay")


def _checklist(grade: Grade) -> Iterator[str]:
    """The checklist's paragraphs. Missed items come first, each with its step and what would have worked."""
    t = theme.tokens()
    for check in sorted(grade.checklist, key=lambda each: not each.faults):
        if check.faults:
            yield prose.paragraph(f"✗ {check.title}", t.bad, bold=True, pixels=12, after=1)
            yield from (prose.paragraph(fault.words, pixels=12, after=4) for fault in check.faults)
        else:
            yield prose.paragraph(f"✓ {check.title}", t.buy, pixels=12, after=1)


def _remarks(grade: Grade) -> Iterator[str]:
    t = theme.tokens()
    yield prose.paragraph("", pixels=4, after=0)
    for part in grade.parts:
        yield prose.paragraph(f"{part.name}: {' '.join(part.notes)}", t.muted, pixels=12, after=4)
    if cap := floor_text.cap_note(grade):
        yield prose.paragraph(cap, t.muted, pixels=12)


def _score_bar(part: Part) -> QWidget:
    bar = QProgressBar(textVisible=False, maximum=part.out_of)
    bar.setValue(part.points)
    bar.setAccessibleName(part.name)
    return holder(column(label(f"{part.name} {part.points}/{part.out_of}", "small"), bar, gap=2))


def step_cells(step: TimelineRow) -> list[Cell]:
    t = theme.tokens()
    mark = "✓ " if step.upheld or (step.workings and step.speaker) else ""
    if step.breaches or step.missed:
        mark = "✗ "
    text = step.text if step.speaker in ("", floor_words.YOU) else f"{step.speaker}: {step.text}"
    return [Cell(str(step.number), t.muted), Cell(mark + text, t.tone(step.tone), struck=step.taken_back)]


def explain(step: TimelineRow | None) -> Iterator[str]:
    """The paragraphs that explain one step of a timeline, or with None its start."""
    t = theme.tokens()
    advice = prose.paragraph("Pick a step marked ✓ or ✗ in either line to see its rule and arithmetic.", t.muted)
    if step is None:
        yield advice
        return
    said = f'{step.speaker}: "{step.text}"' if step.speaker else step.text
    yield prose.paragraph(said + (" (taken back)" if step.taken_back else ""), bold=True)
    if step.taken_back:
        yield prose.paragraph("The floor shows what it would have done.", t.muted, pixels=12)
    yield from map(prose.ruling, step.breaches)
    for rule_id in dict.fromkeys(fault.rule for fault in step.missed):
        rule = engine_rules()[rule_id]
        yield prose.paragraph(f"Missed: {rule.title}", t.bad, bold=True, after=4)
        yield prose.paragraph(rule.statement, t.muted, pixels=12, after=3)
        yield prose.entry_link(rule.id)
    if step.remark:
        yield prose.paragraph(step.remark)
    elif step.upheld:
        yield prose.ruling(step.upheld, lawful=True)
    elif step.workings:
        yield from (prose.ruling(each, lawful=None) for each in step.workings)
    elif not (step.breaches or step.missed):
        yield advice
