"""The rules that most need work, each of which starts a drill on itself."""

from functools import partial

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QResizeEvent

from floorsim.course import mastery
from floorsim.study.standings import RuleStanding
from floorsim_ui.kit.parts.action_row import ActionRow
from floorsim_ui.kit.parts.empty_state import EmptyState
from floorsim_ui.kit.parts.step_cards import SpareCards, StepCard
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import Panel, ShortLabel, column, connect, label, restyle, row
from floorsim_ui.kit.zoom import zoom_of

_MOST = 10  # rows, in the tallest window
_WIDE = 440  # pixels, in which a rule's title fits in large type
_ROW, _TITLE = 66, 56  # pixels of height that a row needs, and that the title and the margins take
_HOW = (
    StepCard("circle-x", "Miss a rule", "It comes onto this list.", "bad"),
    StepCard("dumbbell", "Drill it", "One click starts work on that rule."),
    StepCard("circle-check", "Master it", f"Get it right {mastery.STREAK} times running, unaided.", "buy"),
)


class WeakRulesPanel(Panel):
    drill_wanted = Signal(str)

    def __init__(self) -> None:
        self.offers = [ActionRow("target", "", "") for _ in range(_MOST)]
        self.nothing, self._hint = EmptyState("target", "", ""), ShortLabel("Choose one to drill it", "muted")
        top = row((label("Weakest rules", "strong"), 1), self._hint)
        self._how = SpareCards("How a rule is mastered", _HOW)
        listed = column(top, *self.offers, (self.nothing, 6), (self._how, 7), gap=Space.S)
        super().__init__("", (listed, 1), margin=Space.L)
        self._weak: list[RuleStanding] = []
        self._tried = False
        for number, offer in enumerate(self.offers):
            offer.hide()
            offer.picture.hide()
            connect(offer, partial(self._drill, number))

    def show_standings(self, standings: list[RuleStanding]) -> None:
        self._weak = [each for each in standings if each.needs_work]
        self._tried = any(each.results for each in standings)
        for offer, each in zip(self.offers, self._weak, strict=False):
            offer.say(each.entry.title, _record(each))
            offer.setToolTip(each.entry.title)
        self._fit()

    def minimumSizeHint(self) -> QSize:
        return QSize(240, _TITLE + _ROW)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """Show as many rules as there is room for, and in any room that is left say that there are no more."""
        zoom = zoom_of(self)
        room = min(max((int(self.height() / zoom) - _TITLE) // _ROW, 1), _MOST)
        for number, offer in enumerate(self.offers):
            offer.setVisible(number < min(room, len(self._weak)))
            restyle(offer.title, "look", "strong" if self.width() >= _WIDE * zoom else "")
        self._how.setVisible(not self._weak)
        self._hint.setVisible(bool(self._weak))
        self.nothing.setVisible(room - len(self._weak) > 1 or not self._weak)
        if self._weak:
            self.nothing.say("That is all", "No other rule has caught you out lately.")
        elif self._tried:
            self.nothing.say("No weak rule", "You have put right every rule that you missed.")
        else:
            self.nothing.say("Nothing missed yet", "A rule that catches you out is listed here, ready to drill.")

    def _drill(self, number: int) -> None:
        self.drill_wanted.emit(self._weak[number].entry.id)


def _record(standing: RuleStanding) -> str:
    results = standing.results
    if len(results) < 2 or all(results):
        return "Missed last time"
    return f"{sum(results)} of your last {len(results)} right"
