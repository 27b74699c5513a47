"""Runs what the `floorsim` command was asked for, and explains any failure."""

import argparse
import os
import sys
from collections.abc import Sequence
from contextlib import closing
from typing import TYPE_CHECKING

from floorsim.files.errors import InputError
from floorsim.storage.disk.faults import DamagedError, StorageError
from floorsim.study.store import Store
from floorsim_ui.app import display
from floorsim_ui.app.display import DisplayProblem
from floorsim_ui.app.upkeep import error_log
from floorsim_ui.cli import check, drill_files, shut_commands, streams, terminal
from floorsim_ui.cli.arguments import parser
from floorsim_ui.cli.instructor import passphrase_command, record_arguments

if TYPE_CHECKING:
    from floorsim_ui.app.frame import Frame


def main(arguments: Sequence[str], begun: "Frame | DisplayProblem | None") -> int:
    """With no arguments, the window has been `begun`, or has met an obstacle."""
    try:
        with streams.made_safe():
            return _explaining(parser().parse_args(arguments), begun)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails too
        return 1


def _explaining(options: argparse.Namespace, begun: "Frame | DisplayProblem | None") -> int:
    catcher = error_log.Catcher()
    try:
        with catcher:
            status = _run(options) if begun is None else _open(begun)
            if _saves(options):
                from floorsim_ui.cli import data_command

                data_command.keep_up()
            return status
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
        catcher.caught(error, f"Unexpected error in floorsim {options.command or ''}")
        return 1


def _saves(options: argparse.Namespace) -> bool:
    if options.command == "pack":
        return bool(options.action == "import")
    return options.command in ("play", "host", "import")


def _run(options: argparse.Namespace) -> int:
    passphrase_command.admit(options)
    shut_commands.refuse_in_an_exam(options)
    if options.command == "passphrase":
        return passphrase_command.run(options)
    if options.command == "check":
        return check.run(options.files, options.json)
    if options.command == "rules":
        from floorsim_ui.cli import rules_command

        return rules_command.run(" ".join(options.words))
    if options.command == "lessons":
        from floorsim_ui.cli import course_files

        return course_files.run(options)
    if options.command == "host":
        from floorsim_ui.cli.instructor import host_command

        return host_command.run(options)
    if options.command == "licences":
        from floorsim_ui.plain_text import licences

        print(licences.as_text(licences.notices()), end="")
        return 0
    if options.command == "data":
        from floorsim_ui.cli import data_command

        return data_command.run(options)
    if options.command in record_arguments.COMMANDS:
        from floorsim_ui.cli.instructor import record_commands

        return record_commands.run(options)
    if options.command == "release":
        from floorsim_ui.cli.instructor import release_command

        return release_command.run(options)
    if options.command == "pack":
        from floorsim_ui.cli import pack_command

        return pack_command.run(options)
    if options.command == "solve":
        drill_files.solve(options.file, options.after)
        return 0
    if options.command == "drill":
        if options.list:
            drill_files.list_topics()
        else:
            drill_files.write(
                options.topic, options.seed, options.count, options.level, options.out, force=options.force
            )
        return 0
    if options.command == "play":
        with closing(Store()) as store:
            if options.list:
                terminal.list_lessons(store)
            else:
                drawn = terminal.Draw(options.seed, options.level)
                terminal.play(
                    store, options.what, options.mode, resume=options.resume, as_json=options.json, draw=drawn
                )
        return 0
    display.do_without()
    if found := display.obstacle():
        _explain(found)
        return 1

    from floorsim_ui.tour import pictures  # only once Qt is known to start

    print(*map(streams.one_line, pictures.write_all(options.folder, force=options.force)), sep="\n")
    return 0


def _open(begun: "Frame | DisplayProblem") -> int:
    if isinstance(begun, DisplayProblem):
        _explain(begun)
        return _offer_terminal()

    from floorsim_ui.app import launch

    return launch.run(begun)


def _explain(found: DisplayProblem) -> None:
    print(f"floorsim cannot open a window: {found.cause}.\n{found.mend}", file=sys.stderr)


def _offer_terminal() -> int:
    print("The lessons also run as text: floorsim play")
    if not terminal.confirm("Start the first lesson here in the terminal?"):
        print()
        return 1
    with closing(Store()) as store:
        terminal.play(store, "1", None, resume=False, as_json=False)
    return 0
