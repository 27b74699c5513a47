"""Home: the one best thing to do next, and the way to everything else."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QProgressBar, QWidget

from floorsim_ui.kit import notices
from floorsim_ui.kit.widgets import STRETCH, Panel, ShortLabel, button, chooser, column, label, page, row
from floorsim_ui.screens.progress.attempt_table import AttemptRow, AttemptTable

DISCLAIMER = (
    "floorsim teaches the rules in NYSE Amex documents of 2009 to 2012; today's may differ. "
    "It is not affiliated with any exchange and is not its exam."
)


class HomeFacts(NamedTuple):
    """What Home says of the trainee who is working."""

    headline: str
    detail: str
    button: str
    postponable: bool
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
        self.headline, self.detail = ShortLabel(look="headline"), ShortLabel(look="muted")
        self.not_now, self.go = button("Not now"), button("", look="primary")
        self.go.setMinimumSize(170, 38)
        self.error, self.notice = label(look="bad", wrap=True), label(look="good", wrap=True)
        self.review, self.mistakes, self.drill = map(button, ("", "", "New drill"))
        self.learned, self.reviews, self.readiness = (label(look="muted", wrap=True) for _ in range(3))
        self._course_bar = QProgressBar(textVisible=False)
        self._course_bar.setAccessibleName("Lessons done")
        self.attempts = AttemptTable("Your attempts", past_work)
        self._lay_out()

    def _lay_out(self) -> None:
        upcoming = row((column(self.headline, self.detail, gap=2), 1), self.not_now, self.go, gap=10)
        learn = column(self._course_bar, self.learned, self.readiness, STRETCH)
        keep = column(self.reviews, STRETCH, row(self.review, self.mistakes, self.drill, STRETCH))
        past = Panel("Your attempts", (self.attempts, 1), margin=12)
        past.legend("click one to replay or resume it")
        body = column(
            self.error,
            self.notice,
            Panel("Next", upcoming, margin=12),
            row((Panel("Learn", learn, margin=12), 1), (Panel("Keep it", keep, margin=12), 1), gap=10),
            (past, 1),
            ShortLabel(DISCLAIMER, "small"),
            gap=10,
        )
        self.setLayout(page("Today", body, actions=row(self.trainee)))

    def show_facts(self, facts: HomeFacts) -> None:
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

    def complain(self, error: str) -> None:
        """Show an error at the top, or hide it if it is empty."""
        notices.show_or_hide(self.error, error, "bad")

    def tell(self, news: str) -> None:
        """Show a piece of news at the top, or hide it if it is empty."""
        notices.show_or_hide(self.notice, news, "good")
