"""A puzzle: the market on the left, the answer sheet in the middle, and the working step by step on the right."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QPushButton

from floorsim.engine.commands import Finish
from floorsim.market.orders import Account
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Answer, Hint, TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.sim.views.auction_view import OrderRow
from floorsim.storage.disk.faults import StorageError
from floorsim.study.attempts import Work
from floorsim.tasks.puzzle.view import PuzzleResult, PuzzleView, Screen
from floorsim.tasks.runners import Runs
from floorsim_ui.kit import notices, prose, theme, widgets
from floorsim_ui.kit.plot import Plot
from floorsim_ui.kit.table import LEFT, RIGHT, Cell, Column, Table
from floorsim_ui.kit.task_exit import TaskExit
from floorsim_ui.kit.widgets import STRETCH, Panel, button, column, holder, label, row, scrolling, shortcut
from floorsim_ui.plain_text import floor_text, puzzle_text
from floorsim_ui.screens.floor.panels.book_cells import AWAY_COLUMNS, away_cells
from floorsim_ui.screens.puzzle import auction_panel, puzzle_plots
from floorsim_ui.screens.puzzle.blanks import Blanks
from floorsim_ui.screens.sheet_screen import SheetScreen

_PAUSE = 2500  # milliseconds for each stage, when the working plays by itself
_ORDERS = (
    Column("Order", LEFT, 58),
    Column("Whose", LEFT, 74),
    Column("", LEFT, 30),
    Column("Size", RIGHT, 38),
    Column("Price", width=56),
    Column("Terms", LEFT),
    Column("Fill", RIGHT, 38),
)


class PuzzleScreen(SheetScreen):
    """Takes a puzzle's answers and, once they are handed in, steps through the working."""

    def __init__(self) -> None:
        super().__init__()
        self._sheet: Runs[PuzzleView] | None = None
        self._result: PuzzleResult | None = None
        self._facts: tuple[str, ...] = ()
        self._slide = 0
        self.venue, self.desk = label(look="chip"), auction_panel.AuctionPanel()
        self.facts, self.state = label(wrap=True), label(look="muted", wrap=True)
        self.orders = Table("The book", _ORDERS, compact=True)
        self.away = Table("Away markets", AWAY_COLUMNS, compact=True)
        self.happenings, self.working = prose.Page("What happens"), prose.Page("The working")
        self.prompt = label(look="prompt", wrap=True)
        self.score, self.verdict = label(look="title"), label(wrap=True)
        self.plot, self._area = Plot("Plot of the contracts"), scrolling()
        self.blanks: Blanks | None = None
        self.hint = button("Hint (F1)", lambda: self._send(Hint()))
        self.hand_in = button("Hand in (F10)", self._hand_in, "primary")
        self.back, self.forward = button("◀ Back", partial(self._move, -1)), button("Next ▶", partial(self._move, 1))
        self.play = button("Play", self._toggle_play)
        self._timer = QTimer(self, interval=_PAUSE)
        self._timer.timeout.connect(lambda: self._move(1))
        self._lay_out()
        for keys, each in (("F1", self.hint), ("F10", self.hand_in), ("PgUp", self.back), ("PgDown", self.forward)):
            shortcut(keys, self, partial(_press, each))

    def _lay_out(self) -> None:
        book = Panel("The market", self.facts, self.orders, self.away, self.state, STRETCH, margin=10)
        book.legend("by price, then by time of arrival")
        self._plot = Panel("Contracts", (self.plot, 1))
        self._market = holder(column(book, (self._plot, 1)), 450)
        self.desk.setFixedWidth(auction_panel.WIDTH)
        self._answer = Panel(
            "Your answer", self.prompt, (self._area, 1), self.error, row(self.hint, STRETCH, self.hand_in), margin=10
        )
        self._score = Panel("Your score", row(self.score, (self.verdict, 1), gap=12), margin=10)
        self._steps = holder(row(self.back, self.forward, STRETCH, self.play))
        self._working = Panel("Coach", (self.working, 1), self._steps, margin=10)
        self._ways = holder(row(self.again, self.vary, STRETCH, self.onward))
        centre = column(Panel("What happens", self.happenings, margin=10), (self._answer, 1))
        right = column(self._score, (self._working, 1), self._ways)
        whole = column(
            row(self.title, STRETCH, self.venue, self.mode, gap=12),
            (row(self._market, self.desk, (centre, 1), (holder(right), 1)), 1),
            margins=widgets.NARROW_MARGINS,
        )
        self.setLayout(whole)

    def work(self, attempt: Work, notes: list[str], task_exit: TaskExit) -> None:
        super().work(attempt, notes, task_exit)
        self._sheet, self._slide = attempt.runner, 0
        view: PuzzleView = attempt.runner.view()
        self._pause()
        self.hand_in.setText(f"{task_exit.label if task_exit.sealed else 'Hand in'} (F10)")
        self.facts.setText("\n".join(view.facts))
        self.prompt.setText(view.prompt)
        self.error.clear()
        self.happenings.write(_happenings(view))
        lines = sum(26 + theme.reading(len(text)) // 48 * 20 for text in view.happenings)
        self.happenings.setFixedHeight(min(30 + theme.reading(lines), 250))
        self._facts = view.facts
        equities = bool(view.screen and view.screen.desk)
        self.venue.setText(auction_panel.VENUE if equities else "NYSE Amex options")
        self.desk.setVisible(equities)
        self._market.setVisible(view.screen is not None and not equities)
        self.blanks = Blanks(view)
        self.blanks.answered.connect(lambda blank, text: self._send(Answer(text, blank)))
        self.blanks.completed.connect(self.hand_in.setFocus)
        self._area.setWidget(self.blanks)
        self._refresh()
        (self.forward if view.result else next(iter(self.blanks.fields.values()))).setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        self._pause()

    def _send(self, *steps: TraineeStep) -> bool:
        assert self._sheet is not None
        try:
            for step in steps:
                self._sheet.send(step)
        except (NotAllowedError, StorageError) as error:
            self.error.setText(str(error))
            return False
        self.error.clear()
        self._refresh()
        return True

    def _hand_in(self) -> None:
        assert self.blanks is not None
        if self._sealed:
            self.next_wanted.emit()
        elif self._send(*(Answer(text, blank) for blank, text in self.blanks.texts().items()), Finish()):
            (self.forward if self.forward.isEnabled() else self.onward).setFocus()
            self.finished.emit()

    def _refresh(self) -> None:
        assert self._sheet is not None
        assert self.blanks is not None
        view = self._sheet.view()
        self._result = result = view.result
        self.blanks.show_view(view)
        self.hint.setEnabled(view.can_hint)
        self.hint.setVisible(not result and self._sheet.mode is not Mode.EXAM)
        self.hand_in.setVisible(not result)
        for widget in (self._score, self._steps, self._ways):
            widget.setVisible(result is not None)
        self._working.heading.setText("STEP BY STEP" if result else "COACH")
        if result is None:
            self._working.legend("")
            self.working.write(_coaching(view, self._notes))
            self._show_market(view.screen, {})
            return
        self.score.setText(str(result.grade.score))
        notices.show(self.verdict, puzzle_text.verdict(result.grade), "accent" if result.grade.passed else "bad")
        self.again.setVisible(not result.grade.passed)
        self._move(0)

    def _move(self, by: int) -> None:
        """Step through the working, and show the market as it then stood."""
        assert self._result is not None
        slides = self._result.slides
        self._slide = here = min(max(self._slide + by, 0), len(slides) - 1)
        if here == len(slides) - 1:
            self._pause()
            if self.forward.hasFocus():
                self.onward.setFocus()
        self.back.setEnabled(here > 0)
        self.forward.setEnabled(here < len(slides) - 1)
        self._working.legend(f"{here + 1} of {len(slides)}")
        self.working.write(_working(self._result, here))
        self.working.moveCursor(self.working.textCursor().MoveOperation.End)
        self._show_market(slides[here].screen, slides[here].fills)

    def _toggle_play(self) -> None:
        if self._timer.isActive():
            self._pause()
        else:
            self._timer.start()
            self.play.setText("Pause")
            self._move(0 if self.forward.isEnabled() else -self._slide)

    def _pause(self) -> None:
        self._timer.stop()
        self.play.setText("Play")

    def _show_market(self, screen: Screen | None, fills: dict[str, int]) -> None:
        if screen and screen.desk:
            self.desk.show_auction(screen.desk, fills, self._facts)
        elif screen:
            t = theme.tokens()
            empty = [Cell(), Cell("Empty", t.muted), *[Cell()] * 5]
            self.orders.rows.update([_order_cells(order, fills.get(order.id)) for order in screen.orders] or [empty])
            self.away.rows.update(away_cells(quote, fills.get(quote.id, 0)) for quote in screen.away)
            self.orders.fit(1, 11)
            self.away.fit(1, 5)
            self.away.setVisible(bool(screen.away))
            self.state.setText(screen.state)
            self._show_plot(screen, fills)

    def _show_plot(self, screen: Screen, fills: dict[str, int]) -> None:
        result = self._result
        self._plot.setVisible(bool((result and result.curve) or screen.facing))
        if result and result.auction and result.curve:
            self._plot.legend(puzzle_plots.AUCTION_LEGEND)
            self.plot.draw(partial(puzzle_plots.auction, result.auction, result.curve))
        elif screen.facing:
            self._plot.legend(puzzle_plots.FILLS_LEGEND)
            self.plot.draw(partial(puzzle_plots.fills, screen.facing, fills))


def _press(target: QPushButton) -> None:
    if target.isVisible():
        target.click()


def _order_cells(order: OrderRow, fill: int | None) -> list[Cell]:
    t = theme.tokens()
    colour, side = t.gold if order.account is Account.CUSTOMER else t.text, t.side(order.side)
    return [
        Cell(order.id, colour),
        Cell(floor_text.account(order.account), colour),
        Cell(order.side, side),
        Cell(str(order.size), colour),
        Cell(puzzle_text.price(order), side, side, True),
        Cell(order.terms, t.muted),
        Cell() if fill is None else Cell(str(fill), t.accent, t.accent, True),
    ]


def _happenings(view: PuzzleView) -> Iterator[str]:
    several = len(view.happenings) > 1
    for number, text in enumerate(view.happenings or ("Nothing changes.",), 1):
        line = f"{number}. {text}" if several else text
        yield prose.paragraph(line, pixels=13 if len(view.happenings) > 4 else 15, after=5)


def _coaching(view: PuzzleView, notes: list[str]) -> Iterator[str]:
    t = theme.tokens()
    yield from prose.hints(view.hints)
    if view.hints:
        yield prose.rule_off()
    yield from (prose.paragraph(text, pixels=14) for text in (*notes, view.brief))
    advice = "An empty blank means none. Enter goes to the next. Once you hand in, you can watch the working."
    yield prose.paragraph(advice, t.muted, pixels=12)


def _working(result: PuzzleResult, here: int) -> Iterator[str]:
    """The stages so far: the earlier ones in brief, and this one in full."""
    told = ""
    for number, slide in enumerate(result.slides[: here + 1]):
        if slide.happening != told:
            told = slide.happening
            yield prose.paragraph(told, bold=True)
        if slide.ruling:
            yield prose.ruling(slide.ruling, lawful=None) if number == here else prose.sums(slide.ruling)
