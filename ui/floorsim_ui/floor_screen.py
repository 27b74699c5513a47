"""The floor: a task's view, the coach beside it, and the console. It draws and paces; it decides nothing."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QComboBox, QWidget

from floorsim.market.orders import Side
from floorsim.storage.database import StorageError
from floorsim.storage.store import Attempt
from floorsim.training import lessons
from floorsim.training.drill import Drill, NotAllowedError
from floorsim.training.journal import Hint, Mode, TraineeStep, Undo
from floorsim.training.lessons import LessonPart, Note
from floorsim.training.question import Quiz
from floorsim.training.view import FloorView
from floorsim_ui import prose, theme
from floorsim_ui.board import MARKET_WIDTH, Board
from floorsim_ui.console import Console
from floorsim_ui.widgets import GAP, STRETCH, Panel, ShortLabel, button, column, holder, label, row, shortcut

# Milliseconds between voices. In step mode the crowd speaks only when the trainee says "wait".
PACES = {"Slow crowd": 1300, "Normal crowd": 650, "Fast crowd": 200, "Step mode": 0}
DEFAULT_PACE = "Normal crowd"


class FloorScreen(QWidget):
    finished = Signal()
    home_wanted = Signal()
    next_wanted = Signal()
    again_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.attempt: Attempt | None = None
        self._part: LessonPart | None = None
        self.board, self.console, self.coach = Board(), Console(), prose.Page("Coach")
        self.title, self.mode = ShortLabel(look="strong"), label(look="chip")
        self.series, self.pace = QComboBox(), QComboBox()
        self.series.setAccessibleName("Series")
        self.pace.setAccessibleName("Pace of the crowd")
        self.pace.addItems(list(PACES))
        self.home = button("Home", self.home_wanted.emit)
        self.hint = button("Hint\nF1", lambda: self.send([Hint()]), "action")
        self.undo = button("", lambda: self.send([Undo()]), "action")
        self.help = button("Phrases\nF12", self._refresh, "action")
        self.help.setCheckable(True)
        for each in (self.hint, self.undo, self.help):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the talk line ready
        self.again = button("Try again", self.again_wanted.emit)
        self.onward = button("Continue", self.next_wanted.emit, "primary")
        self.coach_panel = Panel(
            "Coach", (self.coach, 1), row(self.hint, self.undo, self.help, self.again, self.onward)
        )
        self._timer = QTimer(self, singleShot=True)
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        panels, part = self.board.panels, lessons.Panel
        top = row(self.home, self.title, STRETCH, self.series, self.board.facts, STRETCH, self.mode, self.pace, gap=12)
        left = column(panels[part.TICKETS], (self.coach_panel, 1))
        centre = column((panels[part.CROWD], 8), (panels[part.TRANSCRIPT], 3), self.console)
        right = column((panels[part.LADDER], 3), panels[part.BOOK], panels[part.AWAY], (self.board.chart_panel, 2))
        whole = column(top, (row(holder(left, 312), (centre, 1), holder(right, MARKET_WIDTH)), 1))
        whole.setContentsMargins(GAP, GAP, GAP, GAP)
        self.setLayout(whole)

    def _connect(self) -> None:
        console, ladder = self.console, self.board.ladder
        console.said.connect(self.send)
        console.help_wanted.connect(self.help.click)
        console.line.spaced.connect(ladder.recentre)
        console.line.undone.connect(lambda: self.send([Undo()]))
        ladder.price_picked.connect(console.pick_price)
        ladder.size_picked.connect(self._pick_size)
        ladder.booking_picked.connect(lambda side, price: console.act("book", side, price=price))
        self.board.pit.member_picked.connect(console.pick_member)
        self.board.pit.official_picked.connect(console.pick_official)
        self.board.ticket_picked.connect(console.pick_ticket)
        self.board.order_picked.connect(self._pick_size)
        console.line.abandoned.connect(self._close_help)
        self.pace.activated.connect(lambda: console.line.setFocus())
        self.series.activated.connect(self._change_series)
        self.pace.currentIndexChanged.connect(self._refresh)
        self._timer.timeout.connect(self._advance)
        shortcut("F1", self, lambda: self.send([Hint()]))
        shortcut("Ctrl+Z", self, lambda: self.send([Undo()]))
        shortcut("F12", self, self.help.click)

    def work(self, attempt: Attempt, part: LessonPart | None) -> None:
        self.attempt, self._part = attempt, part
        view, lesson = self._view(), lessons.find(attempt.heading.lesson or "")
        # A lesson's title would tell which cross applies, so an unaided part goes by its own.
        place = (
            f"Lesson {lessons.course().index(lesson) + 1}, part {(attempt.heading.part or 0) + 1}: " if lesson else ""
        )
        asking = isinstance(attempt.runner, Quiz)
        self.title.setText(place + ("A question" if asking else view.title) if lesson else attempt.heading.title)
        self.series.clear()
        for key, series in view.series.items():
            self.series.addItem(series.name, key)
        self.series.setCurrentIndex(self.series.findData(view.current))
        self.series.setVisible(len(view.series) > 1)
        self.help.setChecked(False)
        self.board.ladder.reset_axis()
        self._refresh()
        self.console.begin(asking=asking)

    def send(self, steps: list[TraineeStep]) -> None:
        assert self.attempt is not None
        runner, current = self.attempt.runner, self._view().current
        try:
            for step in steps:
                runner.send(step)
                if self._view().stopped:
                    break
        except (NotAllowedError, StorageError) as error:
            self._refresh()
            self.console.complain(str(error))
            return
        if (now := self._view().current) != current:
            self.series.setCurrentIndex(self.series.findData(now))
        if steps != [Hint()]:
            self.console.clear()
        self.help.setChecked(False)
        self._refresh()
        if runner.finished:
            self.finished.emit()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self._timer.stop()

    def _pick_size(self, resting: Side, party: str, price: int) -> None:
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
        self._refresh()

    def _advance(self) -> None:
        if self.attempt and isinstance(self.attempt.runner, Drill):
            try:
                self.attempt.runner.advance()
            except StorageError as error:
                self.console.complain(str(error))
            else:
                self._refresh()

    def _view(self) -> FloorView:
        assert self.attempt is not None
        runner = self.attempt.runner
        assert isinstance(runner, Drill | Quiz)
        return runner.view() if isinstance(runner, Drill) else runner.view().floor

    def _refresh(self) -> None:
        if self.attempt is None:
            return
        view, runner, series = self._view(), self.attempt.runner, self.series.currentData()
        drill = isinstance(runner, Drill)
        self.board.show_view(view, series)
        self.console.show_view(view, series)
        note = self._part.note(view.done) if self._part and view.mode is Mode.LEARN else None
        for name, panel in {**self.board.panels, lessons.Panel.TALK: self.console}.items():
            panel.point(note is not None and note.point is name)
        self.mode.setText(view.mode.capitalize())
        self.mode.setToolTip(view.mode.summary)
        self.undo.setText("Undo\nCtrl+Z" if view.mode is Mode.LEARN else "Take it back\nCtrl+Z")
        self.undo.setEnabled(view.can_undo)
        for widget, visible in {
            self.hint: drill and view.mode is not Mode.EXAM,
            self.undo: drill and view.mode is not Mode.EXAM,
            self.help: drill,
            self.mode: drill,
            self.pace: drill,
            self.again: not drill and runner.finished and not runner.grade().passed,
            self.onward: not drill and runner.finished,
        }.items():
            widget.setVisible(visible)
        if isinstance(runner, Quiz):
            self.coach.write(_question(runner))
            if runner.finished:
                self.onward.setFocus()
        else:
            self.coach.write(
                [prose.phrases()] if self.help.isChecked() else _coaching(view, note, self.pace.currentText())
            )
        if not view.answering or not (pause := PACES[self.pace.currentText()]):
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start(pause)


def _coaching(view: FloorView, note: Note | None, pace: str) -> Iterator[str]:
    t = theme.tokens()
    for level, hint in reversed(list(enumerate(view.hints, 1))):
        yield prose.paragraph(f"Hint {level}: {hint}", t.accent if level == len(view.hints) else t.muted)
    if view.breaches:
        call = (
            f'The Official stops "{view.stopped}". Nothing has happened.' if view.stopped else "The Official calls it."
        )
        yield prose.paragraph(call, bold=True)
        yield from map(prose.ruling, view.breaches)
    elif view.upheld:
        yield prose.paragraph(f"Right. {view.upheld}", t.buy)
    yield from (prose.ruling(each, lawful=None) for each in view.workings)
    if view.hints or view.breaches or view.upheld or view.workings:
        yield prose.rule_off()
    yield prose.paragraph(note.text if note else view.brief or 'Work your tickets, then say "done".', pixels=14)
    if view.answering and not PACES[pace]:
        yield prose.paragraph('Step mode: say "wait" (F9) to hear the crowd.', t.gold)
    if not note:
        yield prose.paragraph(f"{view.mode.capitalize()} mode. {view.mode.summary}", t.muted, pixels=12)


def _question(quiz: Quiz) -> Iterator[str]:
    yield prose.paragraph(quiz.view().prompt, pixels=15, bold=not quiz.finished)
    if quiz.finished:
        t, grade = theme.tokens(), quiz.grade()
        verdict, *reasons = grade.parts[0].notes
        yield prose.rule_off()
        yield prose.paragraph(verdict, t.buy if grade.passed else t.bad, bold=True, pixels=15)
        yield from (prose.paragraph(reason, pixels=14) for reason in reasons)
