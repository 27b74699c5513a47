"""The pit for someone who has no place in it. It follows the series in which a broker last called out."""

from floorsim.course.lessons import PanelName
from floorsim.pit.views.view import PitView
from floorsim_ui.kit.widgets import STRETCH, column, row
from floorsim_ui.screens.pit.floor_role import FloorRole


class OnlookerScreen(FloorRole):
    def __init__(self) -> None:
        super().__init__()
        self.board.panels[PanelName.LADDER].legend("• last")
        self.setLayout(column(row(STRETCH, self.board.facts, STRETCH), (self._columns(column(self.rulings)), 1)))

    def show_view(self, view: PitView) -> None:
        self.view = view
        self._draw(view.floor, view.floor.current)
