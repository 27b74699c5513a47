"""`python -m portable`: builds the folder for this system, tries it and packs it."""

import argparse
import platform
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from floorsim.version import __version__
from portable import COMMAND, ROOT, WINDOWED, contents, trial

_SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
_START = {"win32": f'Double-click "{WINDOWED}"', "darwin": "Open floorsim.app"}.get(sys.platform, "Run ./floorsim")
_READ_ME = f"""\
floorsim {__version__}, a trainer for options floor brokers

Unpack this whole folder anywhere, and keep it together.
{_START}. There is nothing to install.
For the commands, run this in a terminal: {COMMAND if sys.platform == "win32" else f"./{COMMAND}"} --help

Your work is saved in your own account, so you can replace this folder with a newer one. About shows where.
To carry your work with this folder instead, make a folder named "data" beside this file.

floorsim is not affiliated with any exchange. LICENCES.txt has the notices of the software that it uses.
"""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m portable", description="Build floorsim's portable folder.")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", metavar="DIR", help="by default dist")
    parser.add_argument("--no-archive", action="store_true", help="leave the folder unpacked")
    options = parser.parse_args()
    target = options.out.absolute() / f"floorsim-{__version__}-{_SYSTEM}-{platform.machine().lower()}"
    if not find_spec("PyInstaller"):
        sys.exit('PyInstaller is missing. Run: python -m pip install -e ".[portable]"')
    if (target / "data").exists():
        sys.exit(f"{target / 'data'} holds saved work. Move it away, or choose another --out.")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        sys.exit(f"{target.parent} cannot be made ({error.strerror}).")
    with tempfile.TemporaryDirectory() as scratch:
        folder = _build(Path(scratch).resolve())
        trial.of_folder(folder)
        if target.exists():
            shutil.rmtree(target)
        shutil.move(folder, target)
    print(f"{target} ({sum(path.lstat().st_size for path in target.rglob('*')) / 1e6:.0f} MB)")
    if not options.no_archive:
        kind = "zip" if sys.platform == "win32" else "gztar"  # a zip would lose the links
        archive = Path(shutil.make_archive(str(target), kind, target.parent, target.name))
        print(f"{archive} ({archive.stat().st_size / 1e6:.0f} MB)")


def _build(scratch: Path) -> Path:
    work, built, folder = scratch / "work", scratch / "built", scratch / "Zoë's floor sim"  # as awkward as a user's
    call = [sys.executable, "-m", "PyInstaller", "--log-level=WARN", f"--workpath={work}", f"--distpath={built}"]
    if subprocess.run([*call, ROOT / "portable" / "floorsim.spec"], cwd=ROOT, check=False).returncode:
        sys.exit("PyInstaller failed.")
    if sys.platform == "darwin":
        folder.mkdir()
        shutil.move(built / "floorsim.app", folder)
    else:
        shutil.move(built / "floorsim", folder)
    if sys.platform == "linux":
        shutil.copy(work / "floorsim" / "floorsim.png", folder)
        if lacking := [name for name in contents.X11_HELPERS if not any(folder.glob(f"_internal/{name}.so*"))]:
            print(f"This machine lacks {', '.join(lacking)}, so the folder does too.", file=sys.stderr)
    (folder / "README.txt").write_text(_READ_ME, encoding="utf-8")
    (folder / "LICENCES.txt").write_text(trial.ask(folder / COMMAND, scratch, "licences"), encoding="utf-8")
    return folder


main()
