"""Where saved work is kept."""

import os
from pathlib import Path

import appdirs


def data_folder() -> Path:
    return Path(os.environ.get("FLOORSIM_HOME") or appdirs.user_data_dir("floorsim", appauthor=False)).expanduser()
