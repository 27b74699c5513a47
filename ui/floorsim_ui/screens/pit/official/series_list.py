"""Every series at the post with the crowd's market in it, from which the Trading Official picks one."""

from PySide6.QtCore import QSignalBlocker, Qt

from floorsim.market.orders import Side
from floorsim.market.prices import market_text
from floorsim.pit.views.view import PitView
from floorsim.sim.views.view import SeriesView
from floorsim_ui.kit import theme
from floorsim_ui.kit.text.table import LEFT, RIGHT, Cell, Column, Table


class SeriesList(Table):
    def __init__(self) -> None:
        columns = [Column("Series", LEFT), Column("", LEFT, 84), Column("Crowd", RIGHT, 84)]
        super().__init__("Series at the post", columns, selectable=True, compact=True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the talk line ready
        self.keys: list[str] = []

    def show_view(self, view: PitView, chosen: str, *, most: int) -> None:
        """Take the height of at `most` so many rows."""
        t, floor = theme.tokens(), view.floor
        asked = {call.series for call in view.calls if call.for_official}
        self.keys = list(floor.series)
        blocker = QSignalBlocker(self)  # only the Official's own choice of a row is signalled
        self.setColumnHidden(2, floor.realism.by_ear)
        self.rows.update(
            [Cell(series.name), Cell("wants you" if key in asked else "", t.gold, bold=True), Cell(_market(series))]
            for key, series in floor.series.items()
        )
        self.fit(1, most)
        if self.selected_rows() != [self.keys.index(chosen)]:
            self.selectRow(self.keys.index(chosen))
        blocker.unblock()


def _market(series: SeriesView) -> str:
    bid, offer = (next((each.price for each in series.standing if each.side is side), None) for side in Side)
    return "none" if bid is None and offer is None else market_text(bid, offer)
