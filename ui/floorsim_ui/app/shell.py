"""One screen at a time, perhaps under a bar; the way home; the settings; and what happens when an action fails."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from PySide6.QtCore import SignalInstance
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QPushButton, QStackedWidget, QWidget

from floorsim.files.errors import InputError
from floorsim.storage.disk.faults import StorageError
from floorsim.study import advice
from floorsim.study.advice import Advice
from floorsim.study.progress import Progress
from floorsim.study.runs import closed_book
from floorsim.study.store import Store
from floorsim_ui.app import preferences
from floorsim_ui.app.frame import SMALLEST
from floorsim_ui.kit import prose, theme
from floorsim_ui.kit.widgets import column, shortcut
from floorsim_ui.screens.home import trainee_summary
from floorsim_ui.screens.home.attempt_table import AttemptTable
from floorsim_ui.screens.home.home_screen import HomeScreen
from floorsim_ui.screens.home.trainee_picker import TraineePicker
from floorsim_ui.screens.settings.instructor_area import InstructorArea
from floorsim_ui.screens.settings.settings_dialog import SettingsDialog

if TYPE_CHECKING:
    from floorsim_ui.screens.settings.saved_work_screen import SavedWorkScreen

W = TypeVar("W", bound=QWidget)
_BLINK = 1000  # milliseconds


class Shell(QWidget):
    """It takes over the home screen that the frame has painted, if there is one."""

    TRAINEES_SCREENS: ClassVar[tuple[type[QWidget], ...]] = ()  # to which the instructor's screens can lead

    def __init__(self, store: Store, home: HomeScreen | None = None) -> None:
        super().__init__()
        self.store, self._folder = store, store.database.path.parent
        self.preferences = preferences.load(self._folder)
        self.advice: Advice | None = None
        self.bar: QWidget | None = None
        self.prefer(theme=store.setting("theme", "dark"))
        self.setMinimumSize(*SMALLEST)
        self.screens = QStackedWidget()
        self._column = column((self.screens, 1), gap=0)
        self.setLayout(self._column)
        self.home = home = self.turn_to(home or HomeScreen())
        self.area = InstructorArea(self)
        self.attempts = AttemptTable("Your attempts", partial(trainee_summary.past, store))
        home.hold(self.attempts)
        self._picker = TraineePicker(home.trainee, store)
        self.on(self._picker.chosen, self._switch_trainee)
        self.press(home.theme, self._switch_theme)
        self.press(home.settings, self._show_settings)
        self.press(home.about, self._show_about)
        self.press("Backups and moving…", lambda: self.turn_to(self.saved_work).refresh())
        shortcut("Ctrl+/", self, self._show_settings)
        shortcut("Alt+Home", self, self._press_home)
        for keys, step in (("Ctrl++", 1), ("Ctrl+=", 1), ("Ctrl+-", -1)):
            shortcut(keys, self, partial(self._resize_text, step))

    @cached_property
    def saved_work(self) -> "SavedWorkScreen":
        from floorsim_ui.screens.settings.saved_work_screen import SavedWorkScreen

        screen = SavedWorkScreen(self.store)
        self.on(screen.home_wanted, self.go_home)
        return screen

    def heightForWidth(self, width: int) -> int:
        """The frame scrolls below this. Qt's own answer is what the tallest screen would like, not what it needs."""
        return self.minimumHeight()

    def turn_to(self, screen: W) -> W:
        if self.screens.indexOf(screen) < 0:
            self.screens.addWidget(screen)
        self.screens.setCurrentWidget(screen)
        return screen

    def set_bar(self, bar: QWidget | None) -> None:
        """A strip that stays above whichever screen is shown, until the trainee goes home."""
        if bar is not self.bar:
            if self.bar:
                self._column.removeWidget(self.bar)
                self.bar.hide()
            if bar:
                self._column.insertWidget(0, bar)
                bar.show()
            self.bar = bar

    def go_home(self, error: str = "") -> None:
        self.set_bar(None)
        self.turn_to(self.home)
        self.area.refresh()
        try:
            Progress(self.store).catch_up()
            self.advice = advice.best(self.store)
            self.prefer(home=trainee_summary.facts(self.store, self.advice))
            self.home.show_facts(self.preferences.home)
            self._picker.refresh()
            self.attempts.refresh()
        except StorageError as unreadable:  # there is nowhere further to fall back to
            error = str(unreadable)
        self.home.complain(error)

    def prefer(self, **changes: Any) -> None:
        before = self.preferences
        self.preferences = now = before._replace(**changes)
        theme.apply(now.theme, now.text)
        QApplication.setCursorFlashTime(_BLINK * now.motion)
        if now != before:
            preferences.save(self._folder, now)
        if now.motion != before.motion:
            self.set_motion(now.motion)
        for page in self.findChildren(prose.Page) if now.text != before.text else ():
            page.rescale()

    def set_motion(self, on: bool) -> None:
        """Make whatever moves by itself follow the setting."""

    def closeEvent(self, event: QCloseEvent) -> None:
        self.set_bar(None)  # which stops a run's timer
        self.prefer(geometry=bytes(self.window().saveGeometry().data()).hex())

    def press(self, which: QPushButton | str, action: Callable[[], object]) -> QPushButton:
        """Give one of Home's buttons its action. An instructor's asks for the passphrase first."""
        button = self.home.offered[which] if isinstance(which, str) else which
        if button in self.home.instructors_own:
            action = partial(self.area.enter, action)
        self.on(button.clicked, lambda *_: self._unless_shut(button, action))
        return button

    def is_open_in_exams(self, button: QPushButton) -> bool:
        """Whether a button of Home's works while an exam is open, because it leads to no answer."""
        return button in self.home.open_in_exams

    def _unless_shut(self, button: QPushButton, action: Callable[[], object]) -> None:
        if not self.is_open_in_exams(button):
            closed_book.check(self.store)
        action()

    def on(self, source: SignalInstance, action: Callable[..., object]) -> None:
        """Connect a signal, so that a failure to save or to read is shown and the window carries on."""

        def guarded(*arguments: object) -> None:
            try:
                action(*arguments)
            except (InputError, StorageError) as error:
                self.go_home(str(error))

        source.connect(guarded)

    def ask(self, dialog: QFileDialog, then: Callable[[Path], None]) -> None:
        self.on(dialog.fileSelected, lambda name: then(Path(name)))
        dialog.open()

    def _press_home(self) -> None:
        """Only where the screen itself offers the way, or a step of it."""
        ways = (getattr(self.screens.currentWidget(), name, None) for name in ("home", "back"))
        if way := next((each for each in ways if isinstance(each, QPushButton) and each.isVisible()), None):
            way.click()

    def _switch_trainee(self, trainee: int) -> None:
        self.area.lock()
        self.store.switch(trainee)
        self.go_home()

    def _switch_theme(self) -> None:
        name = "light" if self.preferences.theme == "dark" else "dark"
        self.store.choose("theme", name)
        self.prefer(theme=name)
        self.go_home()

    def _resize_text(self, step: int) -> None:
        sizes = preferences.TEXT_SIZES
        self.prefer(text=sizes[min(max(sizes.index(self.preferences.text) + step, 0), len(sizes) - 1)])

    def _show_settings(self) -> None:
        dialog = SettingsDialog(self, self.preferences)
        self.on(dialog.chosen, lambda changes: self.prefer(**changes))
        dialog.open()

    def _show_about(self) -> None:
        from floorsim_ui.screens.settings.about import About

        About(self, self._folder).open()
