"""The debrief: a summary, and behind it the attempt replayed step by step beside the model line."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QModelIndex, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QResizeEvent
from PySide6.QtWidgets import QSlider, QStackedWidget

from floorsim.course.lessons import PanelName
from floorsim.course.rulebook import engine_rules
from floorsim.generators import drill_names
from floorsim.sim.comparison import LineComparison
from floorsim.sim.debrief import Debrief, Timeline, TimelineRow
from floorsim.sim.wording import floor_words
from floorsim_ui.kit import notices, theme, widgets
from floorsim_ui.kit.parts.rating_chip import RatingChip
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.text.fitted_page import FittedPage
from floorsim_ui.kit.text.table import LEFT, RIGHT, Cell, Column, Table
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, Panel, ShortLabel, button, column, holder, row
from floorsim_ui.screens.floor.board import MARKET_WIDTH, Board
from floorsim_ui.screens.floor.debrief_summary import DebriefSummary, notable_step, overruled, text_zoom
from floorsim_ui.screens.navigator import TraineeScreen

_REPLAY_PAUSE = 900


class DebriefScreen(TraineeScreen):
    retry_wanted = Signal(object, int)  # a timeline and a step of it
    save_wanted = Signal(object, int)

    def __init__(self) -> None:
        super().__init__()
        self.board = Board()
        self.summary, self.explanation = DebriefSummary(), FittedPage("Ruling")
        self.title, self._pages = ShortLabel(look="strong"), QStackedWidget()
        self.tabs = widgets.tabs(self, ("Summary", "Step by step"), self._turn_to)
        self.notice, self.rating = ShortLabel(look="accent"), RatingChip()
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
        self.save = button("Save as a situation file", lambda: self.save_wanted.emit(*self._position()), "quiet")
        self.new_drill, self.onward = button("New drill"), widgets.lead_button("Continue")
        self.new_drill.hide()  # until a flow that can start one shows it
        self._opening = 0  # the place in the trainee's line of the step that the summary speaks of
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
        left = column(Panel("Your line", self.yours), Panel("The model line", self.model))
        controls = row(self.replay, (self.slider, 1), self.save)
        centre = column((panels[PanelName.CROWD], 3), controls, (self._ruling, 2))
        right = column(panels[PanelName.TICKETS], (self.board.market_column(chart=False), 1))
        self._pages.addWidget(self.summary)
        self._pages.addWidget(holder(row(holder(left, 310), (centre, 1), holder(right, MARKET_WIDTH))))
        onward = row(self.rating, self.new_drill, self.onward, gap=Space.S)
        whole = column(
            row(self.title, STRETCH, self.board.facts, row(*self.tabs, gap=0), gap=Space.L),
            (self._pages, 1),
            row(self.retry, self.vary, self.look_alike, (self.notice, 1), onward, gap=Space.S),
            gap=Space.S,
            margins=(Space.M, Space.XS, Space.M, Space.S),
        )
        self.setLayout(whole)

    def review(self, title: str, debrief: Debrief, onward: str) -> None:
        """Show a debrief's summary. Its steps open at the one that the summary speaks of."""
        self.title.setText(debrief.realism.beside(f"Debrief: {drill_names.finished(title)}"))
        self.onward.setText(onward)
        self.notice.clear()
        self.rating.hide()
        compared = LineComparison(debrief)
        self.summary.show_debrief(debrief, compared)
        self.forget()  # so that filling the tables selects nothing
        for table, timeline in ((self.yours, debrief.yours), (self.model, debrief.model)):
            table.rows.update([[Cell(), Cell("The start", theme.tokens().muted)], *map(step_cells, timeline.rows)])
        self._timelines = {self.yours: debrief.yours, self.model: debrief.model}
        self.board.ladder.reset_axis()
        step = notable_step(debrief, compared)
        self._opening = debrief.yours.rows.index(step) + 1 if step else 0
        self.tabs[0].click()
        self.onward.setFocus()

    def _turn_to(self, page: int) -> None:
        self._stop_replay()
        self._pages.setCurrentIndex(page)
        self.board.facts.setVisible(bool(page))
        if not page and self._timelines:  # so that a retry is from the step that the summary speaks of
            self._go_to(self.yours, self._opening)

    def forget(self) -> None:
        """Let go of the two timelines, which for a shift are large."""
        self._timelines = {}

    def tell(self, text: str, *, bad: bool = False) -> None:
        notices.show(self.notice, text, "bad" if bad else "accent")

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.explanation.magnify(text_zoom(self.width()))
        self.board.tickets.limit_height(max((self.height() - 430) // 2, 90))  # the market below needs the rest

    def hideEvent(self, event: QHideEvent) -> None:
        self._stop_replay()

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


def step_cells(step: TimelineRow) -> list[Cell]:
    t = theme.tokens()
    mark = "✓ " if step.upheld or (step.workings and step.speaker) else ""
    if step.breaches or step.missed:
        mark = "✗ "
    text = step.text if step.speaker in ("", floor_words.YOU) else f"{step.speaker}: {step.text}"
    text += " (overruled)" if step.overruled else ""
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
    yield from overruled(step)
    yield from map(prose.ruling, step.breaches)
    for rule_id in dict.fromkeys(fault.rule for fault in step.missed):
        rule = engine_rules()[rule_id]
        yield prose.paragraph(f"Missed: {rule.title}", t.bad, bold=True, after=4)
        yield from (prose.paragraph(fault.words) for fault in step.missed if fault.rule == rule_id)
        yield prose.rule_fold(rule, f"{rule.section}.")
    if step.remark:
        yield prose.paragraph(step.remark)
    elif step.upheld:
        yield prose.ruling(step.upheld, lawful=True)
    elif step.workings:
        yield from (prose.ruling(each, lawful=None) for each in step.workings)
    elif not (step.breaches or step.missed or step.overruled):
        yield advice
