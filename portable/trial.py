"""Uses a built folder as a user would, with no Python on the path and nothing in the environment."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from floorsim import __version__
from floorsim_ui.keeping import error_log
from portable import COMMAND, WINDOWED

PATIENCE = 300  # seconds
_DRILL = "how's the market\nwait\nsold\ndone\n"
_PERFECT = '{"score": 100, "passed": true, "breaches": []}'


def run(folder: Path) -> None:
    """Exits at the first thing that is wrong."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home = Path(scratch)

        def expect(words: str, *arguments: str, typed: str = "") -> None:
            if words not in (said := ask(folder, home, *arguments, typed=typed)):
                sys.exit(f'The folder\'s "floorsim {" ".join(arguments)}" did not print {words!r}, but:\n{said}')

        expect(f"floorsim {__version__}", "--version")
        expect("GNU LESSER GENERAL PUBLIC LICENSE", "licences")
        expect(_PERFECT, "play", "ticket", "--json", typed=_DRILL)
        expect("(1 of ", "play", "--list")
        (home / "solved.toml").write_text(ask(folder, home, "drill", "--topic", "facilitation"), encoding="utf-8")
        (home / "solved.toml").write_text(ask(folder, home, "solve", "solved.toml"), encoding="utf-8")
        expect("No breach.", "check", "solved.toml")
        expect("Class code", "host", "--address", "127.0.0.1", "--port", "0", typed="end\n")
        (home / "class.csv").write_text("Name\nZoë Ng\n", encoding="utf-8")
        ask(folder, home, "import", "roster", "class.csv")
        ask(folder, home, "export", "gradebook", "marks.xlsx")
        expect("Zoë Ng", "roster", "marks.xlsx")
        expect(".pdf", "worksheet", "sheet.pdf", "--topic", "facilitation", "--count", "1")
        ask(folder, home, "data", "export", "everything")
        expect("floor-dark.png", "screens", "pictures")
        _open_window(folder, home)


def ask(folder: Path, home: Path, *arguments: str, typed: str = "") -> str:
    """What the command prints. It must succeed, with no unexpected error."""
    done = subprocess.run(
        [folder / COMMAND, *arguments],
        input=typed,
        capture_output=True,
        encoding="utf-8",
        cwd=home,
        env=_bare(FLOORSIM_HOME=str(home / "work")),
        timeout=PATIENCE,
        check=False,
    )
    if (errors := _errors(done.stderr, home / "work")) or done.returncode:
        sys.exit(f'The folder\'s "floorsim {" ".join(arguments)}" failed ({done.returncode}):\n{errors or done.stderr}')
    return done.stdout


def _open_window(folder: Path, home: Path) -> None:
    """The launcher that is double-clicked must stay open, and keep its work in a "data" folder beside it."""
    launcher, data = folder / (f"{WINDOWED}.exe" if sys.platform == "win32" else COMMAND), folder / "data"
    data.mkdir()
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as log:
        environment = _bare(QT_QPA_PLATFORM="offscreen")
        with subprocess.Popen([launcher], stdin=subprocess.DEVNULL, stderr=log, cwd=home, env=environment) as window:
            deadline = time.monotonic() + PATIENCE
            while window.poll() is None and not any(data.glob("*.db")) and time.monotonic() < deadline:
                time.sleep(0.1)
            time.sleep(3)
            stayed = window.poll() is None
            window.kill()
        log.seek(0)
        if (errors := _errors(said := log.read(), data)) or not stayed or not any(data.glob("*.db")):
            sys.exit(f"The folder's window did not open:\n{errors or said}")
    shutil.rmtree(data)


def _errors(said: str, data: Path) -> str:
    """floorsim logs an unexpected error and carries on, so its exit status does not tell."""
    log = data / error_log.NAME
    return log.read_text(encoding="utf-8") if log.exists() else said * ("Traceback" in said)


def _bare(**settings: str) -> dict[str, str]:
    """Windows starts nothing without the first of these, and finds a user's folders by the others."""
    needed = ("SYSTEMROOT", "TEMP", "USERPROFILE") if sys.platform == "win32" else ()
    return {name: os.environ[name] for name in needed} | {"PATH": ""} | settings
