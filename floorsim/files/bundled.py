"""Finds the lessons and assets that ship with floorsim."""

from pathlib import Path


def bundled(folder: str) -> Path:
    """The path of a shipped folder. A checkout uses its own copy, so that edits show at once."""
    package = Path(__file__).resolve().parents[1]
    if (package.parent / "ui" / "floorsim_ui").is_dir():
        return package.parent / folder
    return package / "_data" / folder
