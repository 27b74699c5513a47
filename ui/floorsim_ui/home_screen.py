"""Home: the one best thing to do next, and the way to everything else."""

from collections.abc import Callable
from functools import partial
from typing import Literal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QProgressBar, QPushButton, QWidget

from floorsim.storage import advice
from floorsim.storage.advice import Advice, Step
from floorsim.storage.attempts import Purpose
from floorsim.storage.progress import Progress
from floorsim.storage.store import Store
from floorsim.training import lessons
from floorsim.training.course.paper import Plan
from floorsim.training.journal import Mode
from floorsim_ui import theme
from floorsim_ui.attempt_table import AttemptTable
from floorsim_ui.trainee_picker import TraineePicker
from floorsim_ui.widgets import STRETCH, Panel, ShortLabel, button, column, label, row

DISCLAIMER = (
    "floorsim teaches the rules in NYSE Amex documents of 2009 to 2012; today's may differ. "
    "It is not affiliated with any exchange and is not its exam."
)
_ACROSS = 3


class HomeScreen(QWidget):
    action_wanted = Signal(object)  # something to call
    advice_taken = Signal(object)
    set_aside_wanted = Signal(str)
    round_wanted = Signal(object)
    course_wanted = Signal()
    rulebook_wanted = Signal()
    progress_wanted = Signal()
    exam_wanted = Signal()
    drill_wanted = Signal()
    practice_wanted = Signal()
    voices_wanted = Signal()
    calculators_wanted = Signal()
    file_wanted = Signal()
    review_wanted = Signal()
    theme_wanted = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._advice: Advice | None = None
        self.trainee = TraineePicker(store)
        self.headline, self.detail = ShortLabel(look="strong"), ShortLabel(look="muted")
        self.go = button("", lambda: self.advice_taken.emit(self._advice), "primary")
        self.go.setMinimumSize(170, 38)
        self.not_now = button(
            "Not now", lambda: self.set_aside_wanted.emit(self._advice.target if self._advice else "")
        )
        self.error, self.notice = label(look="bad", wrap=True), label(look="good", wrap=True)
        self.theme, self.voices = button("", self.theme_wanted.emit), button("", self.voices_wanted.emit)
        self.course = button("Course map", self.course_wanted.emit)
        self.rulebook = button("Rulebook (Ctrl+R)", self.rulebook_wanted.emit)
        self.calculators = button("Calculators", self.calculators_wanted.emit)
        self.modes = {mode: button(mode.capitalize(), self._describe_mode, "part") for mode in Mode}
        self._mode_group = QButtonGroup(self)
        for each in self.modes.values():
            each.setCheckable(True)
            self._mode_group.addButton(each)
        self.drill = button("New drill", self.drill_wanted.emit)
        self.practice = button("Topics and shifts…", self.practice_wanted.emit)
        self.review = button("", partial(self.round_wanted.emit, Purpose.REVIEW))
        self.mistakes = button("", partial(self.round_wanted.emit, Purpose.MISTAKES))
        self.exam = button("Mock exam", self.exam_wanted.emit)
        self.progress = button("Progress", self.progress_wanted.emit)
        self.learned, self.reviews, self.readiness, self._mode_summary = (
            label(look="muted", wrap=True) for _ in range(4)
        )
        self._course_bar = QProgressBar(textVisible=False)
        self._course_bar.setAccessibleName("Lessons done")
        self.attempts = AttemptTable(store)
        self.offered: dict[str, QPushButton] = {}
        self._groups = {"trainee": QGridLayout(), "instructor": QGridLayout()}
        self._lay_out()
        self.open_file = self.offer("trainee", "Play a situation file…", self.file_wanted.emit)
        self.review_file = self.offer("trainee", "Review a file's steps…", self.review_wanted.emit)

    def _lay_out(self) -> None:
        def panel(title: str, *items: QWidget | None, last: tuple[QWidget, ...]) -> tuple[Panel, int]:
            return Panel(title, column(*items, STRETCH, row(*last, STRETCH), gap=6), margin=12), 1

        tagline = ShortLabel("Work orders in an open-outcry crowd, with a referee who shows the arithmetic.", "muted")
        upcoming = row((column(self.headline, self.detail, gap=2), 1), self.not_now, self.go, gap=10)
        practise = column(
            row(*self.modes.values(), STRETCH), self._mode_summary, STRETCH, row(self.drill, self.practice, STRETCH)
        )
        uses = row(
            panel("Learn", self._course_bar, self.learned, last=(self.course, self.rulebook, self.calculators)),
            (Panel("Practise", practise, margin=12), 1),
            gap=10,
        )
        keeping = row(
            panel("Keep it", self.reviews, last=(self.review, self.mistakes)),
            panel("Get ready", self.readiness, last=(self.exam, self.progress)),
            gap=10,
        )
        past = Panel("Your attempts", self.attempts, margin=12)
        past.legend("click one to replay or resume it")
        others = column(
            Panel("Classes and files", self._groups["trainee"], margin=12),
            (Panel("For instructors", self._groups["instructor"], STRETCH, margin=12), 1),
            gap=10,
        )
        self.top = row(label("floorsim", "title"), (tagline, 1), self.trainee, self.voices, self.theme, gap=12)
        whole = column(
            self.top,
            self.error,
            self.notice,
            Panel("Next", upcoming, margin=12),
            uses,
            keeping,
            (row((past, 1), (others, 1), gap=10), 1),
            ShortLabel(DISCLAIMER, "small"),
            gap=10,
        )
        whole.setContentsMargins(28, 12, 28, 8)
        self.setLayout(whole)

    def offer(self, group: Literal["trainee", "instructor"], text: str, action: Callable[[], object]) -> QPushButton:
        """Add a button to "Classes and files" or to "For instructors"."""
        self.offered[text] = made = button(text, partial(self.action_wanted.emit, action))
        self._groups[group].addWidget(made, *divmod(self._groups[group].count(), _ACROSS))
        for place in range(_ACROSS):
            self._groups[group].setColumnStretch(place, 1)
        return made

    @property
    def mode(self) -> Mode:
        return next((mode for mode, each in self.modes.items() if each.isChecked()), Mode.PRACTICE)

    def refresh(self, error: str = "") -> None:
        store, progress, course = self._store, Progress(self._store), lessons.course()
        progress.catch_up()
        self.error.setText(error)
        self.error.setVisible(bool(error))
        self.tell("")
        self.trainee.refresh()
        self.theme.setText("Light theme" if theme.tokens() is theme.THEMES["dark"] else "Dark theme")
        self.voices.setText(f"Crowd's voices: {store.setting('voices', 'off')}")
        self.modes[self.mode].setChecked(True)
        self._describe_mode()
        self.attempts.refresh()
        done = sum(store.next_part(lesson) is None for lesson in course)
        self._course_bar.setRange(0, len(course))
        self._course_bar.setValue(done)
        self.learned.setText(f"{done} of {len(course)} lessons done. {advice.on_pace(store)}")
        self.reviews.setText(advice.on_reviews(store))
        self.readiness.setText(progress.readiness().verdict(Plan().pass_mark))
        for each, text, count in (
            (self.review, "Review", len(progress.reviews().today)),
            (self.mistakes, "Retry my mistakes", len(progress.mistakes())),
        ):
            each.setText(text + f" ({count})" * bool(count))
            each.setEnabled(bool(count))
        self._advice = best = advice.best(store)
        self.not_now.setVisible(best.step is Step.RESUME)
        self.headline.setText(best.headline)
        self.detail.setText(best.detail)
        self.go.setText(best.button)
        self.go.setFocus()

    def tell(self, news: str) -> None:
        self.notice.setText(news)
        self.notice.setVisible(bool(news))

    def _describe_mode(self) -> None:
        self._mode_summary.setText(self.mode.summary)
