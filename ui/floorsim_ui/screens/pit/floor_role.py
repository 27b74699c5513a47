"""What the screens that are built on the floor's board have in common."""

from msgspec import structs
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from floorsim.course.lessons import PanelName
from floorsim.pit.views.view import PitView
from floorsim.sim.views import names
from floorsim.sim.views.view import FloorView, Tone
from floorsim_ui.kit.widgets import column, holder, row
from floorsim_ui.plain_text import floor_text
from floorsim_ui.screens.floor.board import MARKET_WIDTH, Board
from floorsim_ui.screens.floor.panels.earshot import Earshot
from floorsim_ui.screens.pit.parts.crowd_queue import CrowdQueue
from floorsim_ui.screens.pit.role_screen import RoleScreen

_LEFT_WIDTH, _WIDE_LEFT_WIDTH, _WIDE = 312, 440, 1600
_LEAST_CROWD = 190  # pixels; a class's bar and the pit's leave it less than in a drill
TALLEST_WORDS = 180


class FloorRole(RoleScreen):
    """A role's screen with a column of its own, the crowd and its words in the middle, and the market."""

    view: PitView

    def __init__(self) -> None:
        super().__init__()
        self.board, self.earshot = Board(), Earshot()
        self.board.on_show = [name for name in PanelName if name is not PanelName.CHART]
        self.board.pit.setMinimumHeight(_LEAST_CROWD)
        self.words = self.board.panels[PanelName.TRANSCRIPT]
        market = self.board.market_column(chart=False)
        self._left, self._right, self.queue = QWidget(), holder(market, MARKET_WIDTH), CrowdQueue(market)
        self._drawn = ""  # the series whose prices are on the ladder
        self._heard = 0  # the last line that has been in earshot
        for each in (self.words, self.earshot):
            each.setMaximumHeight(TALLEST_WORDS)

    def begin(self, view: PitView) -> None:
        self.view, self._drawn = view, ""
        self._heard = max((line.number for line in view.floor.just_said), default=0)
        self.earshot.pad.clear()
        self.earshot.fade()

    def hear(self, answers: list[str]) -> None:
        floor = self.view.floor
        self.earshot.hear(list(map(names.of(floor.crowd).answer, answers)), floor.realism)

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = self.width() >= _WIDE
        self._left.setFixedWidth(_WIDE_LEFT_WIDTH if wide else _LEFT_WIDTH)
        self._right.setFixedWidth(MARKET_WIDTH + 50 * wide)

    def _columns(self, left: QBoxLayout, *below: QWidget) -> QBoxLayout:
        """The three columns, with the role's own on the left and anything `below` the crowd's words."""
        self._left.setLayout(left)
        centre = column((self.board.panels[PanelName.CROWD], 8), (self.words, 3), (self.earshot, 3), *below)
        return row(self._left, (centre, 1), self._right)

    def _draw(self, floor: FloorView, key: str, *, named: bool = True) -> None:
        """Show one series of a floor. It is `named` among the facts, unless the screen has a chooser for that."""
        if key != self._drawn:
            self._drawn = key
            self.board.ladder.reset_axis()
        self.words.setVisible(not floor.realism.by_ear)
        self.earshot.setVisible(floor.realism.by_ear)
        self.board.show_view(structs.replace(floor, current=key), None if named else key)
        self.queue.show_series(floor, key)
        if fresh := [line for line in floor.just_said if line.number > self._heard and line.tone is not Tone.YOU]:
            self._heard = fresh[-1].number
            self.earshot.overhear([floor_text.said(names.of(floor.crowd).line(line)) for line in fresh], floor.realism)
