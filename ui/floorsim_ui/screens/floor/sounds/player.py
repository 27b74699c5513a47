"""Plays a sound with what the system has. Nothing waits for it, and a system that has nothing stays silent."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread

from PySide6.QtGui import QGuiApplication

from floorsim_ui.screens.floor.sounds.chimes import Chime, recording

PROGRAMS = ("afplay", "pw-play", "paplay", "aplay")  # macOS, PipeWire, PulseAudio, ALSA
_LONGEST = 5  # seconds, after which a program is taken to be stuck
_playing: dict[Chime, Thread] = {}


def play(chime: Chime) -> None:
    """Start a sound, unless it is still sounding or the window is only drawn into memory."""
    if QGuiApplication.platformName() == "offscreen" or (chime in _playing and _playing[chime].is_alive()):
        return
    _playing[chime] = Thread(target=play_to_the_end, args=(chime,), daemon=True)
    _playing[chime].start()


if sys.platform == "win32":
    import winsound

    def play_to_the_end(chime: Chime) -> None:
        with suppress(RuntimeError):  # there is no sound device
            winsound.PlaySound(recording(chime), winsound.SND_MEMORY | winsound.SND_NODEFAULT)

else:

    def play_to_the_end(chime: Chime) -> None:
        """Try each program that is installed, until one has played the sound."""
        with suppress(OSError, subprocess.TimeoutExpired), TemporaryDirectory() as folder:
            path = Path(folder, "chime.wav")
            path.write_bytes(recording(chime))
            for program in filter(None, map(shutil.which, PROGRAMS)):
                if _run(program, path):
                    return


def _run(program: str, path: Path) -> bool:
    environment = dict(os.environ)
    if getattr(sys, "frozen", False):  # the portable folder's libraries are not for the system's programs
        environment["LD_LIBRARY_PATH"] = environment.get("LD_LIBRARY_PATH_ORIG", "")
    done = subprocess.run(
        [program, path], stdin=subprocess.DEVNULL, capture_output=True, env=environment, timeout=_LONGEST, check=False
    )
    return done.returncode == 0
