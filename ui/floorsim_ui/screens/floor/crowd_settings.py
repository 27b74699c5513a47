"""Applies the stored settings for the crowd's pace and voices to a floor screen."""

from contextlib import suppress

from floorsim.study.store import Store
from floorsim_ui.screens.floor.floor_screen import FloorScreen
from floorsim_ui.screens.floor.pacing import DEFAULT_PACE, STEP_MODE
from floorsim_ui.screens.floor.sounds.soundtrack import Soundtrack
from floorsim_ui.screens.floor.sounds.voices import NoSpeechError, Voices
from floorsim_ui.screens.navigator import Navigator
from floorsim_ui.screens.settings import preferences


def new_floor(navigator: Navigator, store: Store) -> FloorScreen:
    """Make a floor screen that starts from the stored settings, and stores each change of pace."""
    floor = FloorScreen()
    floor.pace.setCurrentText(DEFAULT_PACE)  # in case the stored pace is not one of the choices
    restore_pace(floor, store)
    restore_voices(floor.soundtrack, store)
    navigator.on(floor.pace.currentTextChanged, lambda pace: store.choose("pace", pace))
    return floor


def restore_pace(floor: FloorScreen, store: Store) -> None:
    floor.pace.setCurrentText(store.setting("pace", DEFAULT_PACE))


def allows_timers(store: Store) -> bool:
    """Whether the crowd may speak by the clock, as it does not in step mode or with motion off."""
    return store.setting("pace", DEFAULT_PACE) != STEP_MODE and preferences.load(store.database.path.parent).motion


def restore_voices(soundtrack: Soundtrack, store: Store) -> None:
    if store.setting("voices", "off") != "on":
        soundtrack.voices = None
    elif soundtrack.voices is None:
        with suppress(NoSpeechError):  # Settings explains
            soundtrack.voices = Voices()
