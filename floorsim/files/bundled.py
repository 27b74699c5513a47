"""Where the shipped lessons and assets are."""

from pathlib import Path


def bundled(folder: str) -> Path:
    """The checkout's folder when run from one, so that edits show at once; else the installed copy."""
    package = Path(__file__).resolve().parents[1]
    if (package.parent / "ui" / "floorsim_ui").is_dir():
        return package.parent / folder
    return package / "_data" / folder
