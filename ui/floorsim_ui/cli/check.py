"""`floorsim check`: rules on the steps recorded in situation files, and checks class plans."""

import json
import sys
from pathlib import Path

from floorsim.class_plans import plan_file
from floorsim.class_plans.plan_file import ClassPlan
from floorsim.files import text_files
from floorsim.files.errors import InputError, in_file
from floorsim.sim.checking import in_words, result
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation
from floorsim_ui.cli.streams import one_line


def run(files: list[str], as_json: bool) -> int:
    """Print each file's result. Return 2 if a file could not be read, or else 0 even if there are breaches."""
    status = 0
    for name in files:
        try:
            with in_file(name):
                read = _load(Path(name))
        except InputError as error:
            status = 2
            if as_json:
                print(json.dumps({"file": name, "error": str(error)}))
            else:
                print(one_line(str(error)), file=sys.stderr)
            continue
        if isinstance(read, ClassPlan):
            facts = {"plan": read.title, "steps": len(read.steps), "minutes": read.minutes}
            words = one_line(f'{name}: the class plan "{read.title}" is sound: {read.extent}.')
            print(json.dumps({"file": name, **facts}) if as_json else words)
        elif as_json:
            print(json.dumps({"file": name, **result(read)}))
        else:
            print(in_words(name, read))
    return status


def _load(path: Path) -> Situation | ClassPlan:
    text = text_files.read_text(path)
    try:
        return situation_file.loads(text)
    except InputError:
        if not plan_file.is_plan(text):
            raise
    return plan_file.loads(text)
