"""The screen on which a floor drill is worked: the board, the coach and the console. It makes no rulings."""

from collections.abc import Callable
from typing import cast

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox

from floorsim.course import lessons, outline
from floorsim.course.lessons import LessonPart, PanelName
from floorsim.engine.commands import Ask, Cross, StandBy, TicketCommand
from floorsim.market.orders import Side
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Hint, TraineeStep, Undo
from floorsim.sim.journal.modes import Mode
from floorsim.sim.views.view import FloorView, Tone
from floorsim.storage.disk.faults import StorageError
from floorsim.study.attempts import Work
from floorsim.tasks.runners import RunsFloor
from floorsim_ui.kit import prose, widgets
from floorsim_ui.kit.terms import TermLabel
from floorsim_ui.kit.widgets import (
    NARROW_MARGINS,
    STRETCH,
    Panel,
    ShortLabel,
    button,
    column,
    holder,
    label,
    row,
    shortcut,
)
from floorsim_ui.screens.floor import coaching
from floorsim_ui.screens.floor.actions.console import Console
from floorsim_ui.screens.floor.board import MARKET_WIDTH, SERIES_PANELS, Board
from floorsim_ui.screens.floor.voices import Voices
from floorsim_ui.screens.navigator import TraineeScreen

DEFAULT_PACE, STEP_MODE = "Normal crowd", "Step mode"
# Milliseconds between voices. In step mode the crowd speaks only when the trainee says "wait".
PACES = {"Slow crowd": 1300, DEFAULT_PACE: 650, "Fast crowd": 200, STEP_MODE: 0}


class FloorScreen(TraineeScreen):
    finished = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.attempt: Work | None = None
        self._part: LessonPart | None = None
        self.board, self.console, self.coach = Board(), Console(), prose.Page("Coach")
        self.title, self.mode = ShortLabel(look="strong"), label(look="chip")
        self.series, self.pace = widgets.chooser("Series"), widgets.chooser("Pace of the crowd", list(PACES))
        self.series.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.hint = button("Hint\nF1", lambda: self.send([Hint()]), "action")
        self.undo = button("", lambda: self.send([Undo()]), "action")
        self.help = button("Phrases\nF12", self.refresh, "action")
        self.stand_by = button("Stand by\nF11", self._stand_by, "action")
        self.voices: Voices | None = None
        self._last_spoken = 0  # the number of the last transcript line to be spoken aloud
        self.help.setCheckable(True)
        for each in (self.hint, self.undo, self.help, self.stand_by, self.coach):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the talk line ready
        self.coach_panel = Panel("Coach", (self.coach, 1), row(self.hint, self.undo, self.stand_by, self.help))
        self.pacer, self.clock = QTimer(self, singleShot=True), QTimer(self, interval=1000)
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        panels = self.board.panels
        top = row(self.title, STRETCH, self.series, self.board.facts, STRETCH, self.mode, self.pace, gap=12)
        left = column(panels[PanelName.TICKETS], (self.coach_panel, 1))
        centre = column((panels[PanelName.CROWD], 8), (panels[PanelName.TRANSCRIPT], 3), self.console)
        right = self.board.market_column(chart=True)
        whole = column(
            top, (row(holder(left, 312), (centre, 1), holder(right, MARKET_WIDTH)), 1), margins=NARROW_MARGINS
        )
        self.setLayout(whole)

    def _connect(self) -> None:
        board, console = self.board, self.console
        board.connect_console(console)
        board.order_picked.connect(self._pick_order)
        board.member_picked.connect(console.pick_member)
        board.tickets.picked.connect(self._pick_ticket)
        console.said.connect(self.send)
        console.help_wanted.connect(self.help.click)
        console.line.undone.connect(lambda: self.send([Undo()]))
        console.line.abandoned.connect(self._close_help)
        self.pace.activated.connect(lambda: console.line.setFocus())
        self.series.activated.connect(self._change_series)
        self.pace.currentIndexChanged.connect(self.refresh)
        self.pacer.timeout.connect(lambda: self._move_floor(lambda drill: drill.advance()))
        shortcut("F1", self, lambda: self.send([Hint()]))
        shortcut("Ctrl+Z", self, lambda: self.send([Undo()]))
        self.clock.timeout.connect(self._tick)
        shortcut("F11", self, self._stand_by)
        shortcut("F12", self, self.help.click)

    def work(self, attempt: Work, part: LessonPart | None) -> None:
        """Show an attempt, and the part of a lesson that it belongs to, if any."""
        self.attempt, self._part = attempt, part
        view, lesson = self._view(), lessons.find(attempt.heading.lesson or "")
        title = attempt.heading.title
        if lesson:  # a lesson's own title would tell which cross applies
            number = (attempt.heading.part or 0) + 1
            title = f"Lesson {outline.place(lesson)}, part {number} of {len(lesson.parts)}: {view.title}"
        self.title.setText(title)
        self.series.clear()
        for key, series in view.series.items():
            self.series.addItem(series.name, key)
        self.series.setCurrentIndex(self.series.findData(view.current))
        self.series.setVisible(len(view.series) > 1)
        self.help.setChecked(False)
        self.board.ladder.reset_axis()
        self._last_spoken = max((line.number for line in view.transcript), default=0)
        self.console.clear()
        self.refresh()
        for each in self.findChildren(TermLabel):
            each.ask_again()
        self.console.line.setFocus()

    def send(self, steps: list[TraineeStep]) -> None:
        assert self.attempt is not None
        runner, current = self.attempt.runner, self._view().current
        if self.voices:
            self.voices.hush()
        try:
            for step in steps:
                runner.send(step)
                if self._view().stopped:
                    break
        except (NotAllowedError, StorageError) as error:
            self.refresh()
            self.console.complain(str(error))
            return
        if (now := self._view().current) != current or isinstance(steps[-1], Ask | TicketCommand | Cross):
            self._select_series(now)
        if steps != [Hint()]:
            self.console.clear()
            self._select_working_series()
        self.help.setChecked(False)
        self.refresh()
        if runner.finished:
            self.finished.emit()

    def holds_exam(self) -> bool:
        return self.attempt is not None and self.attempt.heading.mode is Mode.EXAM

    def showEvent(self, event: QShowEvent) -> None:
        """Restart the timers, which stop while another screen, such as the rulebook, is open."""
        if self.attempt and not event.spontaneous():
            self._keep_pace(self._view())
            self.console.line.setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.pacer.stop()
            self.clock.stop()
            if self.voices:
                self.voices.hush()

    def _select_series(self, key: str | None) -> None:
        if key != self.series.currentData():
            self.series.setCurrentIndex(self.series.findData(key))
            self.board.ladder.reset_axis()

    def _select_working_series(self) -> None:
        """If no Customer's ticket is open in the series on screen, show a series in which one is."""
        view = self._view()
        wanted = [held.ticket.series for held in view.tickets if held.balance and held.ticket.is_customer]
        legs = [leg.series for key in wanted if key for leg in view.series[key].legs]
        if wanted and self.series.currentData() not in (*wanted, *legs):
            self._select_series(wanted[0])

    def _pick_ticket(self, name: str) -> None:
        key = next(held.ticket.series for held in self._view().tickets if held.ticket.id == name)
        if key == self.series.currentData():
            self.console.pick_ticket(name)
        else:
            self._select_series(key)
            self._change_series()

    def _stand_by(self) -> None:
        if self.stand_by.isVisible():
            self.send([StandBy()])

    def _tick(self) -> None:
        """Advance a shift's clock, unless an action is being composed, a ruling is shown or the crowd is answering."""
        view = self._view()
        if not (self.console.composing or self.help.isChecked() or view.answering or view.breaches or view.hints):
            self._move_floor(lambda drill: drill.tick())

    def _pick_order(self, resting: Side, party: str, price: int) -> None:
        if self.console.form.action in ("cross", "show", "book"):
            self.console.pick_price(None, price)
        elif any(held.ticket.id == party for held in self._view().tickets):
            self.console.pick_booked(party)
        else:
            self.console.act("trade", resting.other, party, price)

    def _close_help(self) -> None:
        if self.help.isChecked():
            self.help.click()

    def _change_series(self) -> None:
        self.board.ladder.reset_axis()
        self.console.clear()
        self.refresh()

    def _move_floor(self, step: Callable[[RunsFloor], object]) -> None:
        """Let the crowd or the market move with no action of the trainee's."""
        if self.attempt:
            held = self._view().tickets
            try:
                step(cast(RunsFloor, self.attempt.runner))
            except StorageError as error:
                self.console.complain(str(error))
                return
            if held != self._view().tickets and not self.console.composing:
                self._select_working_series()
            self.refresh()

    def _view(self) -> FloorView:
        assert self.attempt is not None
        return cast(RunsFloor, self.attempt.runner).view()

    def refresh(self) -> None:
        if self.attempt is None:
            return
        view, series = self._view(), self.series.currentData()
        self.board.show_view(view, series)
        self.console.show_view(view, series)
        note = self._part.note(view.done) if self._part and view.mode is Mode.LEARN else None
        for name, panel in {**self.board.panels, PanelName.TALK: self.console}.items():
            panel.point(note is not None and note.point is name)
        self.board.montage_panel.point(note is not None and note.point in SERIES_PANELS)
        self.mode.setText(view.mode.capitalize())
        self.mode.setToolTip(view.mode.summary)
        self.undo.setText("Undo\nCtrl+Z" if view.mode is Mode.LEARN else "Take it back\nCtrl+Z")
        self.undo.setEnabled(view.can_undo)
        self.hint.setVisible(view.mode is not Mode.EXAM)
        self.undo.setVisible(view.mode is not Mode.EXAM)
        self.stand_by.setVisible(view.ends is not None)
        advice = coaching.on_drill(view, note, stepping=not PACES[self.pace.currentText()])
        self.coach.write([prose.phrases()] if self.help.isChecked() else advice)
        self._keep_pace(view)

    def _keep_pace(self, view: FloorView) -> None:
        """Speak the crowd's new lines, and start or stop the timers of the shift's clock and of the next voice."""
        for line in view.transcript:
            if self.voices and line.tone is Tone.CROWD and line.number > self._last_spoken:
                self.voices.say(line.speaker, line.text)
            self._last_spoken = max(self._last_spoken, line.number)
        pause = PACES[self.pace.currentText()]
        if view.ends is None or view.finished or not pause:
            self.clock.stop()
        elif not self.clock.isActive():
            self.clock.start()
        if not view.answering or view.answer_held or not pause:
            self.pacer.stop()
        elif not self.pacer.isActive():
            self.pacer.start(pause)
