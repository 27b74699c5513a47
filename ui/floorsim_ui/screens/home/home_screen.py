"""Home: the one best thing to do next, and the way to everything else."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QGridLayout, QProgressBar, QWidget

from floorsim.sim.journal.modes import Mode
from floorsim_ui.kit import notices, theme
from floorsim_ui.kit.widgets import STRETCH, Panel, ShortLabel, button, chooser, column, exclusive, label, row
from floorsim_ui.screens.home.attempt_table import AttemptRow, AttemptTable

DISCLAIMER = (
    "floorsim teaches the rules in NYSE Amex documents of 2009 to 2012; today's may differ. "
    "It is not affiliated with any exchange and is not its exam."
)
_ACROSS = 3


_FOR_TRAINEES = (
    "Join a class",
    "Assignments…",
    "Your instructor's drills",
    "Play a situation file…",
    "Review a file's steps…",
    "Backups and moving…",
)
_FOR_INSTRUCTORS = (
    "Start a class",
    "Sandbox",
    "Your library",
    "Set work or a worksheet…",
    "Gradebook and records…",
    "Moodle, GIFT and xAPI…",
)


class HomeFacts(NamedTuple):
    """What Home says of the trainee who is working."""

    headline: str
    detail: str
    button: str
    postponable: bool
    voices: str
    percent_done: int
    learned: str
    reviews: str
    due: int
    mistakes: int
    readiness: str


class HomeScreen(QWidget):
    """The first screen, whose buttons the window connects. `past_work(n)` gives the latest n attempts."""

    def __init__(self, past_work: Callable[[int], tuple[AttemptRow, ...]]) -> None:
        super().__init__()
        self.trainee = chooser("Trainee")
        self.trainee.setFixedWidth(180)
        self.voices, self.theme, self.settings, self.about = map(button, ("", "", "Settings and keys", "About"))
        self.headline, self.detail = ShortLabel(look="strong"), ShortLabel(look="muted")
        self.not_now, self.go = button("Not now"), button("", look="primary")
        self.go.setMinimumSize(170, 38)
        self.error, self.notice = label(look="bad", wrap=True), label(look="good", wrap=True)
        self.course, self.rulebook, self.calculators = map(button, ("Course map", "Rulebook (Ctrl+R)", "Calculators"))
        self.modes = {mode: button(mode.capitalize(), self._describe_mode, "part") for mode in Mode}
        exclusive(self, self.modes.values())
        self.drill, self.practice = map(button, ("New drill", "Topics and shifts…"))
        self.review, self.mistakes, self.exam, self.progress = map(button, ("", "", "Mock exam", "Progress"))
        self.learned, self.reviews = label(look="muted", wrap=True), label(look="muted", wrap=True)
        self.readiness, self._mode_summary = label(look="muted", wrap=True), label(look="muted", wrap=True)
        self._course_bar = QProgressBar(textVisible=False)
        self._course_bar.setAccessibleName("Lessons done")
        self.attempts = AttemptTable("Your attempts", past_work)
        self.offered = {text: button(text) for text in (*_FOR_TRAINEES, *_FOR_INSTRUCTORS)}
        self.instructors_own = [self.offered[text] for text in (*_FOR_INSTRUCTORS, "Backups and moving…")]
        harmless = (self.offered[text] for text in ("Join a class", "Assignments…"))
        self.open_in_exams = [self.theme, self.settings, self.about, self.voices, self.go, self.exam, *harmless]
        self.passphrase, self.lock = button("Passphrase…", look="slim"), button("Lock (Ctrl+L)", look="slim")
        self.lock_state = ShortLabel(look="small")
        self._lay_out()
        self.lock.hide()

    def _lay_out(self) -> None:
        def panel(title: str, *items: QWidget | None, last: tuple[QWidget, ...]) -> tuple[Panel, int]:
            return Panel(title, column(*items, STRETCH, row(*last, STRETCH), gap=6), margin=12), 1

        tagline = ShortLabel("A trainer for options floor brokers", "muted")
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
        past = Panel("Your attempts", (self.attempts, 1), margin=12)
        past.legend("click one to replay or resume it")
        locking = row(label("FOR INSTRUCTORS", "heading"), STRETCH, self.lock_state, self.lock, self.passphrase)
        instructors = Panel("", locking, self._grid(_FOR_INSTRUCTORS), STRETCH, margin=12)
        instructors.setAccessibleName("For instructors")
        others = column(Panel("Classes and files", self._grid(_FOR_TRAINEES), margin=12), (instructors, 1), gap=10)
        choices = row(self.trainee, self.voices, self.theme, self.settings, self.about)
        whole = column(
            row(label("floorsim", "title"), (tagline, 1), choices, gap=12),
            self.error,
            self.notice,
            Panel("Next", upcoming, margin=12),
            uses,
            keeping,
            (row((past, 1), (others, 1), gap=10), 1),
            ShortLabel(DISCLAIMER, "small"),
            gap=10,
            margins=(28, 12, 28, 8),
        )
        self.setLayout(whole)

    def _grid(self, names: tuple[str, ...]) -> QGridLayout:
        grid = QGridLayout()
        for number, name in enumerate(names):
            grid.addWidget(self.offered[name], *divmod(number, _ACROSS))
            grid.setColumnStretch(number % _ACROSS, 1)
        return grid

    @property
    def mode(self) -> Mode:
        return next((mode for mode, each in self.modes.items() if each.isChecked()), Mode.PRACTICE)

    def show_facts(self, facts: HomeFacts) -> None:
        self.theme.setText("Light theme" if theme.tokens() is theme.THEMES["dark"] else "Dark theme")
        self.voices.setText(f"Crowd's voices: {facts.voices}")
        self.modes[self.mode].setChecked(True)
        self._describe_mode()
        self._course_bar.setValue(facts.percent_done)
        self.learned.setText(facts.learned)
        self.reviews.setText(facts.reviews)
        self.readiness.setText(facts.readiness)
        self.review.setText(f"Review ({facts.due})" if facts.due else "Review")
        self.review.setEnabled(facts.due > 0)
        self.mistakes.setText(f"Retry my mistakes ({facts.mistakes})" if facts.mistakes else "Retry my mistakes")
        self.mistakes.setEnabled(facts.mistakes > 0)
        self.not_now.setVisible(facts.postponable)
        self.headline.setText(facts.headline)
        self.detail.setText(facts.detail)
        self.go.setText(facts.button)
        self.go.setFocus()

    def show_lock(self, *, is_set: bool, locked: bool) -> None:
        state = "Locked" if locked else "Unlocked"
        self.lock_state.setText(state if is_set else "")
        self.lock.setVisible(is_set and not locked)

    def complain(self, error: str) -> None:
        """Show an error at the top, or hide it if it is empty."""
        notices.show_or_hide(self.error, error, "bad")

    def tell(self, news: str) -> None:
        """Show a piece of news at the top, or hide it if it is empty."""
        notices.show_or_hide(self.notice, news, "good")

    def _describe_mode(self) -> None:
        self._mode_summary.setText(self.mode.summary)
