"""What several commands' options share: a number within bounds, and --json."""

import json
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable

from msgspec import to_builtins

from floorsim_ui.cli.streams import one_line


def between(least: int, most: int) -> Callable[[str], int]:
    """Make the type of an argument that is a whole number within bounds."""

    def number(text: str) -> int:
        if not least <= int(text) <= most:
            raise ArgumentTypeError(f"must be from {least} to {most:,}, not {text}")
        return int(text)

    return number


def add_json_flag(parser: ArgumentParser, default: object = False) -> None:
    parser.add_argument("--json", action="store_true", default=default, help="print the result as one line of JSON")


def print_result(options: Namespace, result: object, *lines: str) -> None:
    """Print `result` as JSON if --json was given, or else print the lines."""
    print(json.dumps(to_builtins(result)) if options.json else "\n".join(map(one_line, lines)))
