"""Whether a command may write over files that are already there."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from floorsim.storage import saving
from floorsim_ui.text.streams import one_line


def add_flag(parser: ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace a file that is already there")


def agreed(paths: Iterable[Path], *, force: bool) -> bool:
    """True with --force, or after a yes at a terminal; False if nothing is in the way. Otherwise raises InputError."""
    there = saving.existing(paths)
    for path in filter(saving.is_saved_work, there):
        raise saving.AlreadyThereError(path)
    if force or not there:
        return force
    if sys.stdin and sys.stdin.isatty():
        what = f"{there[0]} is" if len(there) == 1 else f"{there[0]} and {len(there) - 1:,} more are"
        print(f"{one_line(what)} already there. Replace? [y/N] ", end="", file=sys.stderr, flush=True)
        with suppress(EOFError):
            if input().strip().casefold() in ("y", "yes"):
                return True
    raise saving.AlreadyThereError(there[0])
