"""The bar above every role's screen: who the person is, the open calls, the way to protest, and the clock."""

from collections.abc import Iterator
from math import ceil

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from floorsim.pit.disputes import DECIDE_SECONDS
from floorsim.pit.places import PitRole
from floorsim.pit.views.view import OpenCall, PitView
from floorsim.sim.views import names
from floorsim_ui.kit.drawing.icons import Icon
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import button, column, holder, label, row
from floorsim_ui.screens.pit.parts.countdown import Countdowns, TimedLine

_HEIGHT = 38
_LAST_SECONDS = 30
_QUIET = TimedLine("No call is open.")


class PitBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.who, self.protest = button("", look="action"), button("Protest\nF11", look="action")
        self.pause, self.wait = button("", look="action"), button("Wait\nCtrl+Enter", look="action")
        self.wait.setToolTip("Let time pass until something needs you")
        self.calls = Countdowns("Open calls", _HEIGHT)
        self.until, self.clock, self._bell = label(look="small"), label(look="strong"), Icon("bell", "muted")
        self._view: PitView | None = None
        self._spans: dict[int, float] = {}  # the longest that each open call has had left
        for each, width in ((self.who, 150), (self.protest, 84), (self.wait, 84), (self.pause, 72)):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keyboard where it was
            each.setFixedSize(width, _HEIGHT)
        clock = holder(column(self.until, self.clock, gap=0), 58)
        buttons = (self.protest, self.wait, self.pause)
        self.setLayout(row(self.who, (self.calls, 1), *buttons, self._bell, clock, gap=Space.S))
        self.setFixedHeight(_HEIGHT)

    def show_view(self, view: PitView, hold: str) -> None:
        """While there is a reason to `hold` the pit still, that takes the place of the calls."""
        self._view = view
        self._spans = {x.number: max(x.closes - view.at, self._spans.get(x.number, 1)) for x in view.calls}
        self.who.setText(f"{view.role.label if view.role else 'Looking on'}\nF1: your part")
        self.protest.setVisible(view.role not in (None, PitRole.OFFICIAL, PitRole.CLERK))
        self.protest.setEnabled(not hold)
        self.wait.setEnabled(not hold)
        self.calls.show_lines([TimedLine(hold, "gold")] if hold else [*self._lines(view)] or [_QUIET])

    def show_time(self, now: float) -> None:
        if (view := self._view) is None:
            return
        self.calls.show_time(now)
        left = 0 if view.finished else max(ceil((view.floor.ends or view.closes) - now), 0)
        self.until.setText("Closed" if view.finished else "Bell in" if view.floor.ends else "Closes in")
        self.clock.setText(f"{left // 60}:{left % 60:02d}")
        self._bell.show_icon(*(("bell-ring", "gold") if left <= _LAST_SECONDS else ("bell", "muted")))

    def _lines(self, view: PitView) -> Iterator[TimedLine]:
        """The calls that concern the person come first."""
        called = names.of(view.floor.crowd)
        for call in sorted(view.calls, key=lambda each: not concerns(each, view)):
            who = "You" if call.who == view.who else called.label(call.who)
            series = view.floor.series.get(call.series)
            caption = f"{who} · {series.name}" if series else who
            words = call.words[:1].upper() + call.words[1:]
            token = "gold" if concerns(call, view) else "text"
            yield TimedLine(words, token, caption, call.closes, self._spans[call.number])
        for dispute in view.disputes:
            if not dispute.judgment and view.role is not PitRole.OFFICIAL:
                caption = f"Protest by {'you' if dispute.by == view.who else called.label(dispute.by)}"
                yield TimedLine("Waiting for the Official", "sell", caption, dispute.closes, DECIDE_SECONDS)


def concerns(call: OpenCall, view: PitView) -> bool:
    """Whether a call is the person's own, or asks something of him."""
    if view.role is PitRole.OFFICIAL:
        return call.for_official
    if view.role and view.role.makes_markets:
        return not call.answered
    return call.who == view.who
