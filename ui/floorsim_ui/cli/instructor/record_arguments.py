"""The arguments of the instructor's commands, apart from their code so that every other command starts quickly."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from floorsim.course.exams.exam_plan import OTHER_SOURCES
from floorsim.course.syllabus import SourceDocument
from floorsim.generators import topics
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.realism import Realism
from floorsim_ui.cli import replacing
from floorsim_ui.cli.common_options import add_json_flag, between
from floorsim_ui.cli.instructor import gradebook_arguments, people_arguments

COMMANDS = ("roster", "regrade", "assignment", "worksheet", "import", "export", "people", "records")

_ELECTIVE = SourceDocument.SEC_RELEASE  # its chapter has no weight, and no flag gives it one


def add(command: Callable[..., ArgumentParser]) -> None:
    def with_path(parser: ArgumentParser, name: str = "FILE") -> ArgumentParser:
        parser.add_argument("path", type=Path, metavar=name)
        return parser

    people_arguments.add(command)
    gradebook_arguments.add(command)
    reporting = [
        with_path(command("roster", help="print the trainees in a CSV or XLSX file")),
        command("regrade", help="replay every graded attempt, and report any whose grade has changed"),
    ]
    assignment = with_path(command("assignment", help="write an assignment for trainees to work without a network"))
    for parser in (assignment, with_path(command("worksheet", help="write a worksheet and its answer key as PDFs"))):
        source = parser.add_mutually_exclusive_group(required=True)
        source.add_argument("--topic", action="append", metavar="T", help="drills on a topic; may be repeated")
        source.add_argument("--exam", type=between(1, 300), metavar="N", help="a mock exam of N questions")
        source.add_argument("--playlist", metavar="TITLE|FILE", help="one of your playlists")
        parser.add_argument(
            "--include",
            action="append",
            choices=[*(str(each) for each in OTHER_SOURCES if each is not _ELECTIVE), "all"],
            help="a document that --exam asks from, besides the Floor Broker Manual; may be repeated",
        )
        parser.add_argument("--count", type=between(1, 500), default=10, metavar="N", help="of drills on topics; 10")
        parser.add_argument("--level", type=int, choices=topics.LEVELS, help="of drills on topics; by default a mix")
        parser.add_argument("--title")
        replacing.add_flag(parser)
        parser.add_argument("--seed", type=between(0, 2**48), metavar="S", help="the same seed gives the same numbers")
    assignment.add_argument("--mode", type=Mode, choices=list(Mode), help="by default the playlist's, or practice")
    assignment.add_argument("--realism", type=Realism, choices=list(Realism), help="by default the playlist's")
    assignment.add_argument("--minutes", type=between(0, 1440), metavar="N", help="in Exam mode; 0 is no limit")
    assignment.add_argument("--pass-mark", type=between(0, 100), metavar="PERCENT", help="of tasks to pass; 70")
    assignment.add_argument("--same-numbers", action="store_true", help="by default each trainee has his own")

    importing = command("import", help="take in results, a roster or GIFT questions")
    kind = importing.add_subparsers(dest="what", metavar="WHAT", required=True).add_parser
    reporting += [
        with_path(kind("results", help="grade a folder of result files"), "FOLDER"),
        with_path(kind("roster", help="add a CSV or XLSX file's trainees to the class")),
        with_path(kind("assignment", help="accept results of an assignment that was set on another machine")),
        with_path(kind("gift", help="add a GIFT file's questions to your library")),
    ]
    exporting = command("export", help="write the gradebook, training records, xAPI statements or questions")
    kind = exporting.add_subparsers(dest="what", metavar="WHAT", required=True).add_parser
    statements = with_path(kind("xapi", help="every result as an xAPI statement"))
    statements.add_argument("--home", metavar="URL", help="your firm's address, under which ids are made")
    questions = [with_path(kind(x, help=f"questions as {y}")) for x, y in (("moodle", "Moodle XML"), ("gift", "GIFT"))]
    for parser in questions:
        parser.add_argument("--own", action="store_true", help="your library's questions, not floorsim's")
        parser.add_argument("--seed", type=int, default=1, metavar="S", help="the same seed gives the same numbers; 1")
        parser.add_argument("--draws", type=between(1, 20), default=1, metavar="N", help="sets of numbers for each; 1")
    exports = [
        with_path(kind("gradebook", help="as .xlsx or .csv")),
        with_path(kind("records", help="a PDF training record for each trainee"), "FOLDER"),
        statements,
        *questions,
    ]
    for parser in exports:
        replacing.add_flag(parser)
    for parser in reporting + exports:
        add_json_flag(parser)
