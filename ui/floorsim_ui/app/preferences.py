"""What the window remembers of itself. It is a small file of its own, to be read before anything else is loaded."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from floorsim_ui.screens.home.home_facts import HomeFacts

T = TypeVar("T")
FORMAT, NAME = 1, "window.json"
TEXT_SIZES, ZOOMS = (100, 115, 130, 150, 200), (100, 110, 125, 150, 200)  # in percent
_LARGEST = 200_000


class Preferences(NamedTuple):
    text: int = 100
    zoom: int = 100
    motion: bool = True
    geometry: str = ""  # Qt's own record of the window's size and place, in hexadecimal
    theme: str = "dark"  # this and `home` are copies of what the database last said
    home: HomeFacts = HomeFacts()


def load(folder: Path) -> Preferences:
    """Nothing here is anyone's work, so what cannot be read is simply taken at its default."""
    with suppress(OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
        with (folder / NAME).open("rb") as file:
            saved = json.loads(file.read(_LARGEST))
        found = _like(Preferences(), saved | {"home": _like(HomeFacts(), saved["home"])})
        if found.text in TEXT_SIZES and found.zoom in ZOOMS:
            return found
    return Preferences()


def save(folder: Path, chosen: Preferences) -> None:
    from floorsim.files.errors import InputError
    from floorsim.storage.disk import saving  # neither is needed for the first paint

    text = json.dumps({"format": FORMAT} | chosen._asdict() | {"home": chosen.home._asdict()})
    with suppress(InputError):  # the database will say what is wrong with the folder
        saving.write(folder / NAME, text.encode(), replace=True)


def _like(default: T, saved: dict[str, Any]) -> T:
    """The default, with each saved value that is of the right type."""
    known: dict[str, Any] = default._asdict()  # type: ignore[attr-defined]
    return type(default)(**{name: x if type(x := saved.get(name)) is type(was) else was for name, was in known.items()})
