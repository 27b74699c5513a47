"""The `floorsim` command. With no arguments it paints the home screen first, and loads the rest behind it."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from floorsim_ui.app.display import DisplayProblem
    from floorsim_ui.app.frame import Frame


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    begun: Frame | DisplayProblem | None = None
    if not arguments:
        from floorsim_ui.app import display

        if not (begun := display.obstacle(_load_the_frame)):
            from floorsim_ui.app import frame

            begun = frame.first()

    from floorsim_ui.cli import commands

    return commands.main(arguments, begun)


def _load_the_frame() -> None:
    with suppress(ImportError):  # a library that is missing is named by the probe
        import_module("floorsim_ui.app.frame")
