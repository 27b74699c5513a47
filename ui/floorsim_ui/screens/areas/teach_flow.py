"""Fills the instructor's start from the store, and empties it whenever the area is locked or an exam is open."""

from functools import partial

from PySide6.QtCore import QTimer

from floorsim.records.gradebook import book, glance
from floorsim.records.gradebook.book import Record
from floorsim.study.runs import closed_book
from floorsim.study.store import Store
from floorsim_ui.screens.areas.teach_screen import TeachScreen
from floorsim_ui.screens.navigator import Flow, Navigator
from floorsim_ui.screens.places import Place
from floorsim_ui.screens.settings.instructor_area import InstructorArea


class TeachFlow(Flow):
    def __init__(self, navigator: Navigator, store: Store, area: InstructorArea) -> None:
        super().__init__(navigator, store)
        self._area, self._hosting = area, False
        self._shown_for: tuple[bool, bool, str] | None = None
        self._unread: list[int] = []
        self._records: list[Record] = []
        self._reading = QTimer(navigator.widget, singleShot=True, interval=0)
        self.screen = screen = TeachScreen()
        more = {
            Place.ROSTER: screen.steps.roster,
            Place.SANDBOX: screen.steps.sandbox,
            Place.SET_WORK: screen.steps.work,
            Place.WHO_IS_WHO: screen.glance.doubts,
            Place.CLASS_SUMMARY: screen.glance.summaries,
        }
        for place, offer in (*screen.offered.items(), *more.items()):
            self._on(offer, partial(navigator.visit, place))
        self._on(screen.passphrase, area.manage)
        self._on(screen.steps.passphrase, area.manage)
        self._on(screen.lock, area.lock)
        self._on(screen.unlock, lambda: area.permit(screen.start.setFocus))
        self._on(screen.arrived, area.refresh)  # the rulebook comes back here without calling `show`
        self._on(screen.left, self._forget)
        self._on(area.refreshed, self._follow_lock)
        self._on(self._reading.timeout, self._read_a_record)

    @property
    def busy(self) -> bool:
        """Whether the hardest rules are still being added up."""
        return self._reading.isActive()

    def show(self, *, hosting: bool) -> None:
        self._area.leave()  # so that the area still locks while this screen is left open
        self._shown_for, self._hosting = None, hosting
        self._navigator.turn_to(self.screen).show_hosting(hosting)
        self._area.refresh()
        self.screen.start.setFocus()

    def _forget(self) -> None:
        self._shown_for = None
        self._reading.stop()
        self.screen.glance.clear()

    def _follow_lock(self, is_set: bool, locked: bool) -> None:
        screen = self.screen
        screen.show_lock(is_set, locked)
        if self._navigator.current_screen is not screen:
            return
        why_shut = closed_book.why_shut(self._store)
        if self._shown_for == (is_set, locked, why_shut):
            return
        self._shown_for = is_set, locked, why_shut
        self._reading.stop()
        for place, offer in screen.offered.items():
            offer.setEnabled(not why_shut or (place is Place.START_CLASS and self._hosting))
        screen.cover(why_shut)
        if not (locked or why_shut):
            self._fill(has_passphrase=is_set)

    def _fill(self, *, has_passphrase: bool) -> None:
        """Show the first steps until they are all taken or the class has work to show."""
        seen, steps = glance.read(self._store), self.screen.steps
        done = {
            steps.roster: seen.has_roster,
            steps.sandbox: seen.tried_sandbox,
            steps.work: bool(seen.latest),
            steps.passphrase: has_passphrase,
        }
        if seen.active or seen.classes or seen.doubts or all(done.values()):
            self.screen.show_glance(seen)
            self._unread, self._records = list(seen.active), []
            self._reading.start()
        else:
            self.screen.show_steps(done)

    def _read_a_record(self) -> None:
        """Read one member's record between paints, so that the screen opens at once and stays alive."""
        if self._unread:
            self._records.append(book.record(self._store.of(self._unread.pop())))
            self._reading.start()
        else:
            self.screen.glance.show_hardest(glance.hardest(self._records))
            self._records = []
