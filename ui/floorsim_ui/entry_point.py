"""The `floorsim` command: opens the window or runs a command, and explains any failure."""

import gc
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress

from floorsim.files.errors import InputError
from floorsim.storage.disk.faults import DamagedError, StorageError
from floorsim_ui.app import display
from floorsim_ui.app.upkeep import error_log
from floorsim_ui.cli import streams


def main(arguments: Sequence[str] | None = None) -> int:
    """Run floorsim with these arguments, or else the process's own, and return the exit status."""
    try:
        with streams.made_safe():
            return _explaining_failures(sys.argv[1:] if arguments is None else arguments, own_process=arguments is None)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails too
        return 1


def _explaining_failures(arguments: Sequence[str], *, own_process: bool) -> int:
    catcher = error_log.Catcher()
    try:
        with catcher:
            if not arguments:
                return _open_window()
            with _uncollected() if own_process else nullcontext():
                from floorsim_ui.cli import commands

            return commands.run(arguments)
    except (InputError, StorageError) as error:
        streams.complain(error)
        if isinstance(error, DamagedError):
            from floorsim_ui.cli import data_command

            print(data_command.remedy(error), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nStopped. Every step that you took is saved.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        raise
    except Exception as error:
        catcher.caught(error, f"Unexpected error in floorsim {arguments[0] if arguments else ''}")
        return 1


def _open_window() -> int:
    if problem := display.find_problem(meanwhile=_import_window):
        from floorsim_ui.cli import commands

        print(problem, file=sys.stderr)
        return commands.offer_terminal()

    from floorsim_ui.app import launch

    return launch.run()


def _import_window() -> None:
    with _uncollected(), suppress(ImportError):  # the probe of the display names a library that is missing
        from floorsim_ui.app import launch  # noqa: F401


@contextmanager
def _uncollected() -> Iterator[None]:
    """Keep what a block imports out of the garbage collector's way. Importing makes many objects and no garbage."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
