"""What a portable folder's launchers run."""

import os
import sys
from pathlib import Path


def data_beside(launcher: Path) -> Path | None:
    """The folder named "data" that someone has made beside the launcher, or beside the macOS app that holds it."""
    outermost = launcher.parents[2] if launcher.parent.match("*.app/Contents/MacOS") else launcher
    return data if (data := outermost.parent / "data").is_dir() else None


def main() -> int:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # the windowed launcher has no console
            setattr(sys, name, Path(os.devnull).open(mode, encoding="utf-8"))  # noqa: SIM115
    if sys.platform == "linux":  # a program that we start must not load our libraries; the loader has read this already
        os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG", "")
    if not os.environ.get("FLOORSIM_HOME") and (data := data_beside(Path(sys.executable))):
        os.environ["FLOORSIM_HOME"] = str(data)

    from floorsim_ui import entry_point

    return entry_point.main()


if __name__ == "__main__":
    sys.exit(main())
