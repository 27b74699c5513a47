"""Drills that a trainee drags out, by typing the same few talk lines at `floorsim play` again and again."""

import io
import tempfile
from contextlib import closing, redirect_stdout
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from floorsim.sim.journal.modes import Mode
from floorsim.study.store import Store
from floorsim_ui.cli import terminal

_ASK = ("how's the market", "wait")


class Script(NamedTuple):
    """What is played, the lines that open it, and those that are then repeated."""

    what: str
    opening: tuple[str, ...]
    repeated: tuple[str, ...]


SCRIPTS = {
    "asking": Script("facilitation", (), ("how's the market",)),
    "asking_and_waiting": Script("facilitation", (), _ASK),
    "disclosing": Script("facilitation", _ASK, ("facilitation order",)),
    "bidding": Script("facilitation", (*_ASK, "facilitation order"), ("2.10 for 100", "wait")),
    "booking": Script("facilitation", _ASK, ("book 10 at 1.90", "cancel it")),
    "breaching": Script("facilitation", _ASK, ("facilitation order", "cross 400 at 2.10 facilitation", "undo")),
    "looking": Script("facilitation", _ASK, ("hint", "look", "no such phrase")),
    "shift": Script("shift", (), _ASK),
}


def play(script: Script, lines: int, mode: Mode = Mode.PRACTICE) -> str:
    """Play so many of the repeated lines, saving each, through to the debrief. Returns what was printed."""
    typed = io.StringIO("\n".join([*script.opening, *islice(cycle(script.repeated), lines), "wait"]))
    draw = terminal.Draw(seed=3) if script.what == "shift" else None
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Store(Path(folder))) as store,
        patch("sys.stdin", typed),
        redirect_stdout(io.StringIO()) as printed,
    ):
        terminal.play(store, script.what, mode, resume=False, as_json=False, draw=draw)
    return printed.getvalue()
