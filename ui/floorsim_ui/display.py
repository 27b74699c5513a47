"""Finds out whether a window can open, because Qt aborts the whole process when one cannot."""

import os
import re
import subprocess
import sys
from ctypes.util import find_library
from dataclasses import dataclass

_PROBE = "from PySide6.QtWidgets import QApplication; QApplication([])"
_PROBE_SECONDS = 30

# Qt's own message blames the last of the X11 libraries whichever is missing.
_DEBIAN_PACKAGES = {
    "xcb-icccm": "libxcb-icccm4",
    "xcb-keysyms": "libxcb-keysyms1",
    "xcb-shape": "libxcb-shape0",
    "xcb-cursor": "libxcb-cursor0",
    "xkbcommon-x11": "libxkbcommon-x11-0",
    "EGL": "libegl1",
    "GL": "libgl1",
    "fontconfig": "libfontconfig1",
    "dbus-1": "libdbus-1-3",
    "glib-2.0": "libglib2.0-0",
}


@dataclass(frozen=True)
class Obstacle:
    cause: str
    mend: str


def obstacle() -> Obstacle | None:
    """Why no window can open, or None if one can. Qt is tried in a child process, which is free to abort."""
    platform = os.environ.get("QT_QPA_PLATFORM")
    needs_display = not platform or platform.startswith(("xcb", "wayland"))
    if sys.platform not in ("win32", "darwin") and needs_display and not _display():
        return Obstacle(
            "there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)",
            "Start floorsim from a desktop, or connect with ssh -X.",
        )
    try:
        probe = subprocess.run(
            [sys.executable, "-P", "-c", _PROBE],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_PROBE_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return Obstacle(f"the display did not answer in {_PROBE_SECONDS} seconds", "Check that the desktop is running.")
    return diagnose(probe.stderr, missing_packages()) if probe.returncode else None


def diagnose(complaint: str, missing: list[str]) -> Obstacle:
    """Turn what Qt said, and the system libraries known to be missing, into a cause and a mend."""
    platform = os.environ.get("QT_QPA_PLATFORM")
    library = re.search(r"(\S+\.so[.\d]*): cannot open shared object", complaint)
    if "No module named" in complaint:
        return Obstacle("Qt is not installed", "Run: python -m pip install PySide6-Essentials")
    if "Could not find the Qt platform plugin" in complaint and platform:
        return Obstacle(f'Qt has no platform called "{platform}"', "Unset QT_QPA_PLATFORM.")
    if "could not connect to display" in complaint:
        return Obstacle(f'the display "{_display()}" cannot be reached', "Set DISPLAY to a running desktop's.")
    if missing:
        names = " ".join(missing)
        return Obstacle(f"system libraries are missing ({names})", f"On Debian or Ubuntu run: sudo apt install {names}")
    if library:
        return Obstacle(f"the system library {library[1]} is missing", "Install the package that provides it.")
    said = next((line for line in complaint.splitlines() if line.strip()), "no reason given")
    return Obstacle(
        f"Qt could not start ({said})", "Run again with QT_DEBUG_PLUGINS=1, or reinstall PySide6-Essentials."
    )


def missing_packages() -> list[str]:
    if sys.platform != "linux":
        return []
    return [package for library, package in _DEBIAN_PACKAGES.items() if not find_library(library)]


def _display() -> str:
    return os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY") or ""
