"""A clerk's screen: the telephone and the pad in the middle, his broker's tickets, and the market to pass on."""

from PySide6.QtWidgets import QBoxLayout

from floorsim.course.lessons import ActionName, PanelName
from floorsim.pit.views.view import PitView
from floorsim_ui.kit.widgets import column, row
from floorsim_ui.screens.pit.broker.screen import CLERKS_ACTIONS, BrokerScreen

_PHRASES = (
    ("pick up", "Answer the telephone"),
    ("opening or closing?", "Ask the client for a term"),
    ("write it: buy 10 … at 1.20", "Write the ticket"),
    ("read it back", "The client agrees, or corrects it"),
    ("record it", "Hand the ticket to your broker"),
    ("tell the client …", "Give a market, or say how an order stands"),
)


class ClerkScreen(BrokerScreen):
    def _lay_out(self) -> QBoxLayout:
        panels = self.board.panels
        self._left.setLayout(column(panels[PanelName.TICKETS], (self.rulings, 1)))
        for each in (self.words, self.earshot):
            each.setMaximumHeight(self.maximumHeight())
        centre = column(self.desk, self.desk.pad, (self.words, 1), (self.earshot, 1), self.console)
        self.console.form.hide()  # it has only the crowd's actions
        return row(self._left, (centre, 1), self._right)

    def _actions(self, view: PitView) -> list[ActionName]:
        return list(CLERKS_ACTIONS)

    def _show_desk(self) -> None:
        """The desk is there before the first call."""
        self.desk.show_view(self.view.floor)
        self.desk.show()
        self.rulings.coach.phrases.show_phrases(_PHRASES)

    def _has_room_for_words(self) -> bool:
        return True

    def _desk_height(self) -> int:
        return 0
