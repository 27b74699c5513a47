"""The projector's window: the code, the task, the spread of answers and a replay. It names nobody unless asked."""

from collections.abc import Callable, Iterator
from enum import StrEnum
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QWidget

from floorsim.classroom.net.protocol import TaskStatus
from floorsim.classroom.room.overview import AnswerShare, Overview, SeatRow
from floorsim.classroom.work.rounds import SPECIMEN
from floorsim.engine.commands import Finish
from floorsim.sim import drill_session
from floorsim.sim.dice import draw
from floorsim.sim.journal.modes import Mode
from floorsim.tasks import registry
from floorsim.tasks.runners import Runner
from floorsim_ui.kit import theme
from floorsim_ui.kit.widgets import STRETCH, button, chooser, column, holder, row, shortcut
from floorsim_ui.screens.classroom.console_screen import number_tasks
from floorsim_ui.screens.classroom.large_drawing import BigPit, LargeText, ProjectedBar, ProjectedBars
from floorsim_ui.screens.classroom.projected_market import market
from floorsim_ui.screens.presentations import table as presentations
from floorsim_ui.screens.presentations.base import ProjectedScene, Words

_NOBODY = -1  # whose line is replayed at first, so that a stray key shows no answer


class ProjectorPage(StrEnum):
    CODE = "Code"
    TASK = "Task"
    ANSWERS = "Answers"
    REPLAY = "Replay"


class Projector(QDialog):
    """Shows the class to the room. `work` is given a seat and a position, and returns the runner of that task."""

    def __init__(self, parent: QWidget, work: Callable[[int, int], Runner | None]) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("floorsim: projector")
        self.resize(1280, 720)
        self.page, self._work, self._code = ProjectorPage.CODE, work, ""
        self._overview: Overview | None = None
        self._loaded: tuple[object, Runner | None, list[ProjectedScene]] = (None, None, [])
        self._step = 0
        self.pages = {x: button(f"{x} ({n})", partial(self.turn_to, x), "tab") for n, x in enumerate(ProjectorPage, 1)}
        self.task, self.whose, self.names = chooser("Task"), chooser("Whose line"), QCheckBox("Show names")
        self.whose.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.back = button("← Step", partial(self._move, -1), "part")
        self.forward = button("Step →", partial(self._move, 1), "part")
        self.head, self.notice = LargeText("Heading"), LargeText("How to join", centred=True)
        self.left, self.right, self.foot = LargeText("The task"), LargeText("The question"), LargeText("The step")
        self.pit, self.bars = BigPit(), ProjectedBars()
        self._middle = holder(row((self.left, 5), (self.right, 5), (self.pit, 7), gap=24))
        full = button("Full screen (F11)", self._toggle_full_screen, "part")
        controls = row(*self.pages.values(), self.task, self.whose, self.back, self.forward, STRETCH, self.names, full)
        parts = ((self.head, 2), (self.notice, 20), (self._middle, 14), (self.bars, 18), (self.foot, 5))
        self.setLayout(column(*parts, controls, gap=10, margins=(32, 18, 32, 8)))
        for number, each in enumerate(self.pages.values(), 1):
            each.setCheckable(True)
            shortcut(str(number), self, each.click)
        for keys, by in (("Left", -1), ("PgUp", -1), ("Right", 1), ("PgDown", 1)):  # a clicker sends the page keys
            shortcut(keys, self, partial(self._move, by))
        shortcut("F11", self, self._toggle_full_screen)
        self.names.toggled.connect(self._draw)
        for box in (self.task, self.whose):
            box.activated.connect(self._rewind)

    def show_class(self, code: str, overview: Overview) -> None:
        """Redraws the page, or turns to the first task if a new round has been pushed."""
        before = self._overview
        self._code, self._overview = code, overview
        if overview.round and before and before.meeting.round != overview.meeting.round:
            self.page, self._step = ProjectorPage.TASK, 0
            self.task.setCurrentIndex(0)
            self.whose.clear()
        self._draw()

    def turn_to(self, page: ProjectorPage) -> None:
        self.page = page
        self._draw()

    def replay(self, seat: int, position: int) -> None:
        self.task.setCurrentIndex(position)
        self.turn_to(ProjectorPage.REPLAY)
        self.whose.setCurrentIndex(max(self.whose.findData(seat), 0))
        self._rewind()

    def _rewind(self) -> None:
        self._step = 0
        self._draw()

    def _move(self, by: int) -> None:
        if self.page is ProjectorPage.REPLAY:
            self._step = max(self._step + by, 0)
        self._draw()

    def _toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

    def _draw(self) -> None:
        if (overview := self._overview) is None:
            return
        pushed = overview.round
        page = self.page if pushed else ProjectorPage.CODE
        number_tasks(self.task, pushed.count if pushed else 0)
        position = max(self.task.currentIndex(), 0)
        shown: list[QWidget]
        if page is ProjectorPage.CODE:
            self.notice.write(list(self._invitation(overview)))
            shown = [self.notice]
        elif page is ProjectorPage.ANSWERS:
            self._draw_answers(overview, position)
            shown = [self.head, self.bars]
        else:
            shown = [self.head, self._middle, self.left, *self._draw_task(overview, position, page)]
        parts = (self.notice, self.head, self.bars, self._middle, self.left, self.right, self.pit, self.foot)
        for widget in (*parts, self.whose, self.back, self.forward):
            widget.setVisible(widget in shown)
        for name, each in self.pages.items():
            each.setChecked(name is page)
            each.setEnabled(pushed is not None or name is ProjectorPage.CODE)

    def _invitation(self, overview: Overview) -> Iterator[Words]:
        t, here = theme.tokens(), [each.seat.name for each in overview.rows if each.present]
        yield Words("In floorsim, choose Class, and type this code and your name:", scale=1.3)
        yield Words(self._code.replace("-", "‑"), t.accent, 5, True)
        yield Words(f"{len(here)} here", t.muted, 1.5)
        yield Words(", ".join(here) if self.names.isChecked() else "", t.muted, 0.9)

    def _draw_answers(self, overview: Overview, position: int) -> None:
        """Draws a bar for each answer. Options are shown in their own order, with those that nobody chose."""
        assert overview.round is not None
        t, terms, shares = theme.tokens(), overview.round.terms, overview.spread(position)
        handed_in = sum(each.count for each in shares)
        self._write_heading(overview, position, f"{handed_in} of {len(overview.rows)} handed in")
        bars = {each.answer: self._bar(each, revealed=terms.revealed) for each in shares}
        runner, _ = self._load(overview, position, None, replaying=False)
        if runner and terms.same and (options := presentations.of(runner.task).choices(runner.task)):
            for text, right in options.items():
                bars.setdefault(
                    text,
                    ProjectedBar(f"✓ {text}", 0, t.buy) if right and terms.revealed else ProjectedBar(text, 0, t.muted),
                )
            bars = dict(sorted(bars.items()))
        self.bars.draw(list(bars.values()))

    def _bar(self, share: AnswerShare, *, revealed: bool) -> ProjectedBar:
        t = theme.tokens()
        words = f"{share.answer}  ({', '.join(share.names)})" if self.names.isChecked() else share.answer
        if not revealed:
            return ProjectedBar(words, share.count, t.accent)
        if not share.right:
            return ProjectedBar(f"✗ {words}", share.count, t.bad)
        if share.right == share.count:
            return ProjectedBar(f"✓ {words}", share.count, t.buy)
        return ProjectedBar(f"{share.right} passed: {words}", share.count, t.accent)

    def _draw_task(self, overview: Overview, position: int, page: ProjectorPage) -> list[QWidget]:
        """Draws the task, or a step of its replay. Returns the optional widgets that must be shown."""
        assert overview.round is not None
        self._list_lines(overview, position)
        replaying = page is ProjectorPage.REPLAY and self.whose.currentData() != _NOBODY
        whose = overview.row(self.whose.currentData()) if replaying else None
        _, scenes = self._load(overview, position, whose, replaying=replaying)
        last = len(scenes) - 1
        if replaying:
            self._step = min(self._step, last)
            scene, title = scenes[self._step], self.whose.currentText()
            if last:
                title += f", step {scene.step or self._step} of {scenes[-1].step or last}"
        else:
            scene = scenes[0]
            title = "" if overview.round.terms.same else "Your numbers may differ"
        self._write_heading(overview, position, title)
        view = scene.floor() if scene.floor else None
        self.left.write(list(market(view)) if view else scene.left)
        self.right.write(scene.right)
        self.foot.write(scene.foot)
        shown: list[QWidget] = [self.whose] if page is ProjectorPage.REPLAY else []
        if view:
            self.pit.show_view(view)
            shown += [self.pit, self.foot]
        elif scene.right:
            shown.append(self.right)
        return [*shown, self.back, self.forward] if last else shown

    def _load(
        self, overview: Overview, position: int, whose: SeatRow | None, *, replaying: bool
    ) -> tuple[Runner | None, list[ProjectedScene]]:
        """Returns the runner and the scenes for a seat's work or, with no seat, the specimen's. The last are cached."""
        assert overview.round is not None
        mark = whose.mark(position) if whose else None
        key = overview.round.id, position, replaying, mark, theme.tokens()
        if key != self._loaded[0]:
            runner = self._work(whose.seat.number, position) if whose else None
            if runner is None:
                runner = registry.start(overview.round.task(SPECIMEN, position), Mode.EXAM)
                if replaying and (drill := registry.floor_session(runner)):
                    runner = drill_session.model(drill.situation)
                elif replaying:
                    runner.send(Finish())
            presentation = presentations.of(runner.task)
            answer = mark.answer if mark else ""
            scenes = presentation.replay(runner, answer) if replaying else [presentation.first_scene(runner)]
            self._loaded = key, runner, scenes
        return self._loaded[1:]

    def _list_lines(self, overview: Overview, position: int) -> None:
        """Lists the work that can be replayed, shuffled for each round so that a place in the list names nobody."""
        begun = [(x, mark) for x in overview.rows if (mark := x.mark(position)) and mark.status is not TaskStatus.BLANK]
        begun.sort(key=lambda pair: draw(overview.meeting.round, pair[0].seat.number))
        lines = [("Choose whose line to show", _NOBODY), ("The model answer", SPECIMEN)]
        for each, mark in begun:
            name = each.seat.name if self.names.isChecked() else "A trainee"
            verdict = "passed" if mark.passed else "not passed"
            lines.append((f"{name} ({'unfinished' if mark.score is None else verdict})", each.seat.number))
        if lines != [(self.whose.itemText(n), self.whose.itemData(n)) for n in range(self.whose.count())]:
            chosen = self.whose.currentData()
            self.whose.clear()
            for text, seat in lines:
                self.whose.addItem(text, seat)
            self.whose.setCurrentIndex(max(self.whose.findData(chosen), 0))

    def _write_heading(self, overview: Overview, position: int, text: str) -> None:
        count = overview.round.count if overview.round else 0
        place = f"Task {position + 1} of {count}" if count > 1 else ""
        parts = ("Paused" if overview.meeting.paused else "", place, text)
        self.head.write([Words(". ".join(filter(None, parts)) or "Your task", theme.tokens().gold, bold=True)])
