"""Runs a command of the terminal. Each command's module is imported only when that command is run."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import closing

from floorsim.study.store import Store
from floorsim_ui.app import display
from floorsim_ui.cli import check, dialogue, drill_files, replacing, shut_commands, streams, terminal
from floorsim_ui.cli.arguments import parser
from floorsim_ui.cli.instructor import passphrase_command, record_arguments


def run(arguments: Sequence[str]) -> int:
    """Run the command that the arguments name, and return the exit status."""
    options = parser().parse_args(arguments)
    status = _dispatch(options)
    if _saves(options):
        from floorsim_ui.cli import data_command

        data_command.keep_up()
    return status


def _saves(options: argparse.Namespace) -> bool:
    if options.command == "pack":
        return bool(options.action == "import")
    return options.command in ("play", "host", "import")


def _dispatch(options: argparse.Namespace) -> int:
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
    if problem := display.find_problem():
        print(problem, file=sys.stderr)
        return 1

    from floorsim_ui.tour import pictures  # only once Qt is known to start

    replace = replacing.agreed(pictures.existing(options.folder), force=options.force)
    print(*map(streams.one_line, pictures.write_all(options.folder, replace=replace)), sep="\n")
    return 0


def offer_terminal() -> int:
    """Offer the first lesson as text, when no window can open."""
    print("The lessons also run as text: floorsim play")
    if not dialogue.confirm("Start the first lesson here in the terminal?"):
        print()
        return 1
    with closing(Store()) as store:
        terminal.play(store, "1", None, resume=False, as_json=False)
    return 0
