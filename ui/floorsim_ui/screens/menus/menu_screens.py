"""Screens that list places. The window connects each row to its place."""

from collections.abc import Iterable

from PySide6.QtWidgets import QWidget

from floorsim_ui.kit import theme
from floorsim_ui.kit.action_row import ActionRow
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, ShortLabel, button, column, page, row
from floorsim_ui.screens.places import FOR_CLASS_MEMBERS, FOR_INSTRUCTORS, Place


class MenuScreen(QWidget):
    def __init__(self, places: Iterable[Place]) -> None:
        super().__init__()
        self.offered = {place: ActionRow(place.icon, place.title, place.about) for place in places}


class ClassMenu(MenuScreen):
    def __init__(self) -> None:
        super().__init__(FOR_CLASS_MEMBERS)
        self.setLayout(page("Class", column(*self.offered.values(), STRETCH, gap=Space.S), about=Place.CLASS.about))


class TeachMenu(MenuScreen):
    def __init__(self) -> None:
        super().__init__(FOR_INSTRUCTORS)
        self.passphrase, self.lock = button("Passphrase…"), button("Lock (Ctrl+L)")
        self.lock_state = ShortLabel(look="muted")
        locking = row(STRETCH, self.lock_state, self.lock, self.passphrase)
        body = column(*self.offered.values(), STRETCH, gap=Space.S)
        self.setLayout(page("Teach", body, about=Place.TEACH.about, actions=locking))

    def show_lock(self, is_set: bool, locked: bool) -> None:
        state = "Locked" if locked else "Unlocked"
        self.lock_state.setText(state if is_set else "")
        self.lock.setVisible(is_set and not locked)

    def show_hosting(self, hosting: bool) -> None:
        place = Place.START_CLASS
        self.offered[place].say("Back to your class" if hosting else place.title, place.about)


class SettingsMenu(MenuScreen):
    def __init__(self) -> None:
        super().__init__([Place.BACKUPS])
        self.theme, self.voices = ActionRow("sun-moon", "", ""), ActionRow("volume-2", "", "")
        self.keys = ActionRow("keyboard", "Text size, motion and keys", "Also Ctrl+/ on any screen")
        self.about = ActionRow("info", "About floorsim", "Its version, and the licences of what it uses")
        body = column(self.theme, self.voices, self.keys, *self.offered.values(), self.about, STRETCH, gap=Space.S)
        self.setLayout(page("Settings", body, about=Place.SETTINGS.about))

    def show_choices(self, voices: str) -> None:
        other = "Light" if theme.tokens() is theme.THEMES["dark"] else "Dark"
        self.theme.say(f"{other} theme", "Change the colours of every screen")
        self.voices.say(f"Crowd's voices: {voices}", "Hear the crowd's bids and offers read aloud")
