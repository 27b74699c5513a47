"""The way through a mock exam: from its start, by its questions and its review, to its result."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer

from floorsim.storage import sittings
from floorsim.storage.attempts import Purpose
from floorsim.storage.sittings import Sitting
from floorsim.training.course.paper import Plan
from floorsim_ui.course.exam_result import ExamResult
from floorsim_ui.course.exam_screens import ExamBar, ExamReview, ExamStart
from floorsim_ui.kit.route import Route

if TYPE_CHECKING:
    from floorsim_ui.window import Window

_SAVE_EVERY = 10  # ticks of the clock


class ExamFlow:
    def __init__(self, window: "Window") -> None:
        self._window = window
        self._sitting: Sitting | None = None
        self._ticks = 0
        self._others: int | None = None  # answered, besides the question on screen; None at the review
        self._timer = QTimer(window, interval=500)
        window.on(self._timer.timeout, self.tick)

    @property
    def sitting(self) -> Sitting:
        assert self._sitting is not None
        return self._sitting

    @cached_property
    def start(self) -> ExamStart:
        window, screen = self._window, ExamStart(self._window.store)
        window.on(screen.home_wanted, window.go_home)
        window.on(screen.start_wanted, self._begin)
        window.on(screen.past.sitting_wanted, self.open)
        return screen

    @cached_property
    def bar(self) -> ExamBar:
        window, bar = self._window, ExamBar()
        window.on(bar.moved, self._move)
        window.on(bar.flag_wanted, self._flag)
        window.on(bar.review_wanted, self._review)
        return bar

    @cached_property
    def review(self) -> ExamReview:
        window, screen = self._window, ExamReview()
        window.on(screen.home_wanted, window.go_home)
        window.on(screen.question_wanted, self._ask)
        window.on(screen.hand_in_wanted, self._hand_in)
        window.on(screen.discard_wanted, self._discard)
        return screen

    @cached_property
    def result(self) -> ExamResult:
        window, screen = self._window, ExamResult(self._window.store)
        back = Route("Back to the result", partial(window.turn_to, screen))
        window.on(screen.home_wanted, window.go_home)
        window.on(screen.attempt_wanted, lambda attempt: window.work.open_attempt(window.store.open(attempt), back))
        window.on(screen.mistakes_wanted, lambda: window.work.start_round(Purpose.MISTAKES))
        return screen

    def show(self) -> None:
        """The exam that is being sat, or else the start of another."""
        if running := sittings.running(self._window.store):
            self.open(running.id)
        else:
            self._window.turn_to(self.start).past.refresh()
            self.start.start.setFocus()

    def open(self, sitting: str) -> None:
        if self._sitting is None or self._sitting.id != sitting:  # one that is open keeps its own count of the time
            self._sitting = Sitting(self._window.store, sitting)
        self._ask(self.sitting.state.position)

    def tick(self) -> None:
        self._ticks += 1
        if self._window.bar is not self.bar:
            self._timer.stop()
        elif not self.sitting.remaining:
            self._hand_in()
        else:
            self.bar.show_time(self.sitting.remaining)
            self._count()
            if not self._ticks % _SAVE_EVERY:
                self.sitting.save()

    def _begin(self, plan: Plan) -> None:
        self._sitting = sittings.start(self._window.store, plan)
        self._ask(0)

    def _move(self, by: int) -> None:
        position = self.sitting.state.position + by
        if position < len(self.sitting):
            self._ask(position)
        else:
            self._review()

    def _ask(self, position: int) -> None:
        sitting = self.sitting
        if not sitting.remaining:
            self._hand_in()
            return
        sitting.save(position=position)
        self._window.set_bar(self.bar)
        self._timer.start()
        self.bar.show_time(sitting.remaining)
        self.bar.show_place(position, flagged=position in sitting.state.flagged)
        self._others = len(sitting.answered() - {position})
        self._count()
        label = "Next" if position + 1 < len(sitting) else "Review"
        self._window.work.open_attempt(sitting.attempt(position), Route(label, partial(self._move, 1), sealed=True))

    def _count(self) -> None:
        if self._others is not None:
            answered = self._others + self.sitting.has_answer(self.sitting.state.position)
            self.bar.count.setText(f"{answered} of {len(self.sitting)} answered")

    def _flag(self) -> None:
        state = self.sitting.state
        self.sitting.save(flagged=state.flagged ^ {state.position})
        self.bar.show_place(state.position, flagged=state.position not in state.flagged)

    def _review(self) -> None:
        sitting, self._others = self.sitting, None
        self.bar.show_place(None)
        self.bar.count.clear()
        self._window.turn_to(self.review).open(
            len(sitting), sitting.answered(), sitting.state.flagged, sitting.state.position, sitting.unfinished()
        )
        self.review.discard.setVisible(sitting.discardable)

    def _discard(self) -> None:
        self.sitting.discard()
        self._sitting = None
        self._timer.stop()
        self._window.set_bar(None)
        self.show()

    def _hand_in(self) -> None:
        late = not (self.sitting.remaining or self.sitting.state.closed)
        self._timer.stop()
        self._window.set_bar(None)
        result = self.sitting.hand_in()
        if self.sitting.state.title:
            self._window.assignments.show(self.sitting.id, "Time ran out." * late)
        else:
            self._window.turn_to(self.result).open(result, "Time ran out. " * late)
