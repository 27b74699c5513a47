"""`floorsim lessons`: checks a folder of course files, and prints its questions."""

import json
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from floorsim.course import content_check
from floorsim.course.questions import bank
from floorsim.files import toml_files
from floorsim.files.bundled import bundled
from floorsim.sim.journal.modes import Mode
from floorsim.tasks.question.response import Response
from floorsim_ui.cli.streams import one_line
from floorsim_ui.plain_text import item_text


def run(options: Namespace) -> int:
    folder = options.folder or bundled("lessons")
    if options.action == "questions":
        _print_questions(folder / "questions", options.seed, options.only, key=options.key)
        return 0
    report = content_check.check(folder)
    for line in (*report.problems, *(f"Uncovered: {each}" for each in report.uncovered)):
        print(one_line(line))
    counts = f"{len(report.problems)} problems, {len(report.uncovered)} sections uncovered"
    print(f"{report.lessons} lessons and {report.questions} questions: {counts}.")
    if options.json:
        print(json.dumps(asdict(report)))
    return 1 if report.problems or report.uncovered else 0


def _print_questions(folder: Path, seed: int, only: str, *, key: bool) -> None:
    """Print the questions, apart from those that are drills on a topic, which `floorsim drill` writes."""
    for name, templates in toml_files.load_all(folder, lambda path: (path.name, bank.load(path))):
        for template in templates:
            if (only in template.id or only in name) and not template.topic:
                item = template.item(seed)
                print(f"\n== {template.id} ==", *item_text.posed(Response(item, Mode.EXAM).view()), sep="\n")
                if key:
                    print(*item_text.key(item), item.explanation, sep="\n")
