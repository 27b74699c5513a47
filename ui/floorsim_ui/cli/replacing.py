"""Whether a command may write over files that are already there."""

from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path

from floorsim.storage.disk import saving
from floorsim_ui.cli import streams


def add_flag(parser: ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace a file that is already there")


def agreed(paths: Iterable[Path], *, force: bool) -> bool:
    """True with --force, or after a yes at a terminal; False if nothing is in the way. Otherwise raises InputError."""
    there = saving.existing(paths)
    if protected := [path for path in there if saving.is_saved_work(path)]:
        raise saving.AlreadyThereError(protected[0])
    if force or not there:
        return force
    what = f"{there[0]} is" if len(there) == 1 else f"{there[0]} and {len(there) - 1:,} more are"
    if streams.can_ask() and streams.says_yes(f"{what} already there. Replace?"):
        return True
    raise saving.AlreadyThereError(there[0])
