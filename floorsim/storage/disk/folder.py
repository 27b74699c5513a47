"""Finds the data folder, where saved work is kept: FLOORSIM_HOME if it is set, or else the system's usual place."""

import os
from pathlib import Path

import appdirs


def data_folder() -> Path:
    chosen = os.environ.get("FLOORSIM_HOME", "")
    if chosen.strip():
        return Path(chosen).expanduser()
    usual = Path(appdirs.user_data_dir("floorsim", appauthor=False)).expanduser()
    if usual.is_absolute():
        return usual
    # appdirs takes an empty or relative XDG_DATA_HOME at its word. The XDG specification says to ignore it.
    return Path.home() / ".local" / "share" / "floorsim"
