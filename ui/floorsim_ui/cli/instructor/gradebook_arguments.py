"""The arguments of `floorsim records`."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from datetime import date

from floorsim_ui.cli.common_options import add_json_flag, between


def add(command: Callable[..., ArgumentParser]) -> None:
    records = command("records", help="void or annotate results, read the audit trail, and set requirements")
    actions = records.add_subparsers(dest="action", metavar="ACTION", required=True)
    action = actions.add_parser
    listing = action("list", help="list the assignments, rounds and requirements, or one trainee's results")
    for name, words in (
        ("void", "stop counting an attempt, or one trainee's assignment, exam or round"),
        ("reinstate", "count a voided result or a withdrawn round again"),
        ("annotate", "put a note on a result"),
        ("withdraw", "stop counting a class's round, for everyone"),
    ):
        parser = action(name, help=words)
        parser.add_argument("id", metavar="ID", help='as "records list" prints it')
        parser.add_argument("--reason", required=True, metavar="TEXT", help="the record will show it")
    trail = action("trail", help="print the audit trail, or one trainee's part of it")
    trainee_help = 'a number, as "floorsim people" prints it'
    for parser in (listing, trail):
        parser.add_argument("trainee", nargs="?", type=between(1, 2**31), metavar="TRAINEE", help=trainee_help)

    require = action("require", help="set a requirement; with --reason, replace or retire the one of that title")
    require.add_argument("title", metavar="TITLE")
    for flag, form, words in (
        ("--lesson", "LESSON", "every part of it; may be repeated"),
        ("--drills", "TOPIC:COUNT[:LEVEL]", "passed unaided, at that level or above; may be repeated"),
        ("--exam", "ID[,ID...]:MARK", 'a mark in any one of these assignments or rounds, or "mock"; may be repeated'),
    ):
        require.add_argument(flag, action="append", default=[], metavar=form, help=words)
    require.add_argument("--supervised", action="store_true", help="drills and exams count only if done in class")
    require.add_argument("--cohort", default="", help="by default it is for everyone")
    require.add_argument("--from", dest="since", type=_day, metavar="DATE", help="earlier work does not count")
    require.add_argument("--by", type=_day, metavar="DATE", help="the day by which it is due")
    require.add_argument("--retire", action="store_true", help="take it off the training records")
    require.add_argument("--reason", default="", metavar="TEXT", help="for a change; the audit trail will show it")

    met = action("met", help="print who has met each requirement, and what the others lack")
    met.add_argument("title", nargs="?", metavar="TITLE", help="by default, all that are in force")
    met.add_argument("--cohort", default="")
    met.add_argument("--as-of", type=_day, metavar="DATE", help="leave out later work; by default today")
    for parser in actions.choices.values():
        add_json_flag(parser)


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError as error:
        raise ArgumentTypeError(f"must be a date such as 2030-01-31, not {text}") from error
