"""The pit for someone who has no place in it."""

from floorsim.course.lessons import PanelName
from floorsim.pit.views.view import PitView
from floorsim_ui.kit.widgets import column, holder, row
from floorsim_ui.screens.floor.board import MARKET_WIDTH, Board
from floorsim_ui.screens.pit.role_screen import RoleScreen


class OnlookerScreen(RoleScreen):
    def __init__(self) -> None:
        super().__init__()
        self.board = Board()
        panels = self.board.panels
        centre = column(self.board.facts, (panels[PanelName.CROWD], 8), (panels[PanelName.TRANSCRIPT], 3))
        market = holder(self.board.market_column(chart=False), MARKET_WIDTH)
        self.setLayout(row(holder(column(self.rulings), 312), (centre, 1), market))

    def show_view(self, view: PitView) -> None:
        self.board.show_view(view.floor)
