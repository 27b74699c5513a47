"""Who is who: doubts to settle, merges to undo, and work to move to the right person."""

from PySide6.QtWidgets import QStackedWidget

from floorsim.study.store import Store
from floorsim_ui.kit import notices
from floorsim_ui.kit.parts.how_it_works import how_it_works
from floorsim_ui.kit.parts.spare_room import SpareRoom
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, Panel, back_button, column, label, page, row, tabs
from floorsim_ui.kit.zoom import ZoomedScreen
from floorsim_ui.screens.people.doubts_tab import DoubtsTab
from floorsim_ui.screens.people.merges_tab import MergesTab
from floorsim_ui.screens.people.moving_tab import MovingTab
from floorsim_ui.screens.places import Place

_HOW = (
    ("user-search", "Settle doubts", "A newcomer who is like a known trainee is filed apart until you answer."),
    ("git-merge", "Merge twins", "Two records of one person become one. A merge can be undone."),
    ("arrow-left-right", "Move stray work", "The audit trail keeps each change, with your reason."),
)


class WhoIsWhoScreen(ZoomedScreen):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self.back, self.notice = back_button("Gradebook"), label(wrap=True)
        self.doubts, self.merges = DoubtsTab(store.database, self.notice), MergesTab(store.database)
        self.moving = MovingTab(store, self.notice)
        self._pages = QStackedWidget()
        for tab in (self.doubts, self.merges, self.moving):
            self._pages.addWidget(Panel("", (tab, 1), margin=14))
            tab.changed.connect(self._show_news)
        self.tabs = tabs(self, ("Doubts", "Merges", "Move work"), self._turn_to)
        whole = SpareRoom(self._pages, how_it_works(*_HOW), self.doubts.table, self.merges.table, self.moving.table)
        body = column(row(*self.tabs, STRETCH, gap=0), (whole, 1), self.notice, gap=Space.S)
        self.setLayout(page("Who is who", body, about=Place.WHO_IS_WHO.about, back=self.back))

    def open_at(self, trainee: int | None) -> None:
        """Show the doubts if any are waiting, or else this trainee's work."""
        self._refresh(trainee)
        doubts_tab, _, moving_tab = self.tabs
        tab, first_input = (doubts_tab, self.doubts.table) if self.doubts.waiting else (moving_tab, self.moving.whose)
        tab.click()
        first_input.setFocus()

    def _turn_to(self, place: int) -> None:
        self._pages.setCurrentIndex(place)
        self.notice.clear()

    def _refresh(self, trainee: int | None) -> None:
        self.doubts.refresh()
        self.merges.refresh()
        self.moving.refresh(trainee)
        self.tabs[0].setText(f"Doubts ({len(self.doubts.waiting):,})")
        self.tabs[1].setText(f"Merges ({len(self.merges.standing):,})")

    def _show_news(self, news: str) -> None:
        self._refresh(self.moving.whose.currentData())
        notices.show(self.notice, news)
