"""Builds the portable folder, which runs with no Python, admin rights or network. See docs/install.md."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WINDOWED = "Start floorsim"  # Windows has this second launcher, which opens no console
COMMAND = {"win32": "floorsim.exe", "darwin": "floorsim.app/Contents/MacOS/floorsim"}.get(sys.platform, "floorsim")
