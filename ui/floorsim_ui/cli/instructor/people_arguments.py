"""The arguments of `floorsim people`."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Callable

from floorsim_ui.cli.common_options import add_json_flag


def _number(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10):
        raise ArgumentTypeError(f'"{text[:80]}" is not a trainee\'s number; "floorsim people" lists them')
    return int(text)


def add(command: Callable[..., ArgumentParser]) -> None:
    people = command("people", help="list trainees, settle who is who, and move work to the right person")
    add_json_flag(people)
    actions = people.add_subparsers(dest="action", metavar="ACTION")

    def action(name: str, text: str, *trainees: str) -> ArgumentParser:
        parser = actions.add_parser(name, help=text)
        for each in trainees:
            parser.add_argument(each.lower(), type=_number, metavar=each, help="a number from the list")
        add_json_flag(parser, default=SUPPRESS)  # so that a --json before the action is kept
        return parser

    action("list", "every trainee with a number, and the merges that stand")
    action("doubts", "the pairs who may be one person")
    action("work", "a trainee's work, with the ids by which it is moved", "TRAINEE")
    apart = action("apart", "say that two trainees are different people", "TRAINEE", "OTHER")
    apart.add_argument("--reason", default="", metavar="TEXT", help="for the audit trail")
    merge = action("merge", "merge one trainee's record into another's", "TRAINEE", "INTO")
    undo = action("undo", "undo the merge of a trainee", "TRAINEE")
    move = action("move", "move an assignment, exam, attempt or seat to another trainee")
    move.add_argument("work", metavar="WORK", help='an id from "floorsim people work"')
    move.add_argument("to", type=_number, metavar="TO", help="a number from the list")
    for parser in (merge, undo, move):
        parser.add_argument("--reason", required=True, metavar="TEXT", help="for the audit trail")
        parser.add_argument("--yes", action="store_true", help="do it without asking")
