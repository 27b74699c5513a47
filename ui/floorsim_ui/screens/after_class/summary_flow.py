"""Fills a class's summary from the records, and carries out what the instructor does there."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer

from floorsim.classroom.after import class_work, homework, summary
from floorsim.classroom.after.summary import ClassSummary, HeldClass
from floorsim.files.errors import InputError
from floorsim.records.assignments import catalogue
from floorsim.records.gradebook import left_over, rounds
from floorsim.study.store import Store
from floorsim_ui.kit import asking, notices
from floorsim_ui.screens.after_class.summary_screen import ClassSummaryScreen
from floorsim_ui.screens.navigator import Flow, Navigator
from floorsim_ui.screens.places import Place

_ENDED = "The class has ended, and nothing is listening. Everyone's work is in your records."
_REFRESH = 1500  # milliseconds, while a class is being hosted


class SummaryFlow(Flow):
    """It writes only to the records. A running host notices, and tells the seats."""

    def __init__(
        self, navigator: Navigator, store: Store, hosting: Callable[[], bool], end: Callable[[], None]
    ) -> None:
        super().__init__(navigator, store)
        self._hosting = hosting
        self._classes: list[HeldClass] = []
        self._chose = False  # the instructor has changed the ticks, so they stay as they are
        self._timer = QTimer(navigator.widget, interval=_REFRESH)
        self.screen = screen = ClassSummaryScreen()
        self._on(self._timer.timeout, self.refresh)
        self._on(screen.back, lambda: navigator.visit(Place.START_CLASS if hosting() else Place.TEACH))
        self._on(screen.end, end)
        self._on(screen.which.activated, lambda _index: self._turn())
        self._on(screen.mistakes.ticked, self._note_choice)
        self._on(screen.set_homework, partial(self._report, self._set_homework))
        self._on(screen.release_wanted, self._release)
        self._on(screen.take_back_wanted, self._take_back)

    def show(self, *, just_ended: bool = False) -> None:
        """Shows the latest class. Raises InputError if there has been none."""
        left_over.grade(self._store.database)
        self._classes = summary.classes(self._store.database)
        if not self._classes:
            raise InputError("", "You have not held a class yet.")
        self._navigator.turn_to(self.screen).show_classes(self._classes, hosting=self._hosting())
        self._turn()
        notices.show_or_hide(self.screen.notice, _ENDED if just_ended else "", "accent")
        (self.screen.set_homework if self.screen.set_homework.isEnabled() else self.screen.back).setFocus()
        self._timer.start()

    def refresh(self) -> None:
        if self._navigator.current_screen is self.screen and self._hosting():
            self._draw()
        else:
            self._timer.stop()

    def _turn(self) -> None:
        self._chose = False
        self.screen.due.set_day(homework.usual_due_date(self._store))
        self.screen.notice.hide()
        self._draw()

    def _note_choice(self) -> None:
        self._chose = True

    def _read(self) -> ClassSummary:
        return summary.read(self._store, self._classes[self.screen.which.currentIndex()])

    def _draw(self) -> None:
        found, live = self._read(), self._hosting() and self.screen.which.currentIndex() == 0
        self.screen.show_summary(found, self.screen.mistakes.chosen if self._chose else found.suggested, live=live)

    def _report(self, action: Callable[[], str]) -> None:
        def act() -> None:
            notices.show_or_hide(self.screen.notice, action(), "accent")
            self._draw()

        notices.guarded(act, lambda error: notices.show_or_hide(self.screen.notice, error, "bad"))()

    def _set_homework(self) -> str:
        screen, meeting = self.screen, self._classes[self.screen.which.currentIndex()].meeting
        made = homework.set_on(self._store, meeting, screen.mistakes.chosen, screen.due.day())
        self._chose = True
        screen.back.setFocus()  # the button is about to be disabled, and the focus must not fall on another action
        for box in screen.mistakes.boxes.values():  # so that a second click sets nothing more
            box.setChecked(False)
        return f"Homework is set: {homework.describe(made)}."

    def _release(self, round_id: str) -> None:
        database = self._store.database
        title = rounds.get(database, round_id).title
        text = f'Release "{title}"? Each trainee who worked it gets a copy, with its answers. That cannot be undone.'
        release = partial(self._report, partial(class_work.release, database, round_id))
        asking.confirm(self.screen, text, "Release it", release)

    def _take_back(self, name: str) -> None:
        if assignment := catalogue.get(self._store, name):
            text = f'Take back "{assignment.playlist.title}"? Nobody will be asked to do it or to return it.'
            take_back = partial(self._report, partial(homework.take_back, self._store, assignment))
            asking.confirm(self.screen, text, "Take it back", take_back)
