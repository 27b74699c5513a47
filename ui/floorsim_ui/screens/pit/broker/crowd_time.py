"""The bar above a broker's talk line, which shows whether the crowd has had its time to answer him."""

from floorsim.pit.views.view import PitView
from floorsim_ui.screens.pit.parts.countdown import Countdowns, TimedLine

ANSWERING = "The crowd is answering you…"
HAD_ITS_TIME = "✓ The crowd has had its time."
_NO_CALL = "You have no call open in this series."
_FINISHED = "You have finished. You can still listen and protest."


class CrowdTime(Countdowns):
    def __init__(self) -> None:
        super().__init__("The crowd's time", 24)
        self._spans: dict[int, float] = {}  # the longest that each of his calls has had left
        self._called: dict[str, int] = {}  # by series: the tickets that he held there when he last called out

    def forget(self) -> None:
        self._spans, self._called = {}, {}

    def show_view(self, view: PitView, key: str) -> None:
        """A call that is over counts for nothing once a new ticket has come in its series."""
        own = {call.series: call for call in view.calls if call.who == view.who}
        for series, each in own.items():
            self._spans[each.number] = max(each.closes - view.at, self._spans.get(each.number, 1))
            self._called[series] = _tickets_in(view, series)
        if view.floor.finished:
            line = TimedLine("The pit has closed." if view.finished else _FINISHED)
        elif call := own.get(key):
            line = TimedLine(ANSWERING, "gold", closes=call.closes, span=self._spans[call.number])
        elif self._called.get(key) == _tickets_in(view, key):
            line = TimedLine(HAD_ITS_TIME, "buy")
        else:
            line = TimedLine(_NO_CALL)
        self.show_lines([line])


def _tickets_in(view: PitView, key: str) -> int:
    return sum(held.ticket.series == key for held in view.floor.tickets)
