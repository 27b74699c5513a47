"""The `floorsim` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from floorsim import __version__
from floorsim.storage.database import StorageError
from floorsim.storage.store import Store
from floorsim.training.documents import InputError
from floorsim.training.journal import Mode
from floorsim_ui import check, display, terminal


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old Windows console lacks some of our characters
    try:
        return _run(options)
    except (InputError, StorageError) as error:
        print(f"floorsim: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nStopped. Every step that you took is saved.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails too
        return 1


def _run(options: argparse.Namespace) -> int:
    if options.command == "check":
        return check.run(options.files, options.json)
    if options.command == "screens":
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    if options.command == "play":
        with closing(Store()) as store:
            if options.list:
                terminal.list_lessons(store)
            else:
                terminal.play(
                    store, options.what, options.mode, resume=options.resume, as_json=options.json, seed=options.seed
                )
        return 0
    if found := display.obstacle():
        print(f"floorsim cannot open a window: {found.cause}.\n{found.mend}", file=sys.stderr)
        return 1 if options.command else _offer_terminal()

    from floorsim_ui import screens, window  # Qt is imported only once it is known to start

    if options.command == "screens":
        print(*screens.write_all(options.folder), sep="\n")
        return 0
    return window.run()


def _offer_terminal() -> int:
    print("The lessons also run as text: floorsim play")
    if not terminal.confirm("Start the first lesson here in the terminal?"):
        print()
        return 1
    with closing(Store()) as store:
        terminal.play(store, "1", None, resume=False, as_json=False)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="floorsim", description="A trainer for options floor brokers. With no command, it opens the window."
    )
    parser.add_argument("--version", action="version", version=f"floorsim {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    play = commands.add_parser("play", help="play a lesson, a drill on a topic or a situation file as text")
    play.add_argument("what", nargs="?", metavar="LESSON|TOPIC|FILE", help="by default, your next lesson")
    play.add_argument("--mode", type=Mode, choices=list(Mode), help="by default the lesson's, or practice for a file")
    play.add_argument("--seed", type=int, help="play the topic, not a lesson of that name; one seed, one drill")
    play.add_argument("--resume", action="store_true", help="go on with the interrupted attempt")
    play.add_argument("--list", action="store_true", help="list the lessons")
    play.add_argument("--json", action="store_true", help="end with the result as one line of JSON")

    rule = commands.add_parser("check", help="rule on the steps recorded in situation files")
    rule.add_argument("files", nargs="+", metavar="FILE")
    rule.add_argument("--json", action="store_true", help="print one JSON object for each file")

    pictures = commands.add_parser("screens", help="write a picture of every screen")
    pictures.add_argument("folder", type=Path, metavar="FOLDER")
    return parser
