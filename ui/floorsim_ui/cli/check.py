"""`floorsim check`: rules on the steps recorded in situation files."""

import json
import sys
from pathlib import Path

from floorsim.files.errors import InputError, in_file
from floorsim.sim.checking import in_words, result
from floorsim.sim.situations import situation_file
from floorsim_ui.cli.streams import one_line


def run(files: list[str], as_json: bool) -> int:
    """Print each file's result. Return 2 if a file could not be read, or else 0 even if there are breaches."""
    status = 0
    for name in files:
        try:
            with in_file(name):
                situation = situation_file.load(Path(name))
        except InputError as error:
            status = 2
            if as_json:
                print(json.dumps({"file": name, "error": str(error)}))
            else:
                print(one_line(str(error)), file=sys.stderr)
            continue
        if as_json:
            print(json.dumps({"file": name, **result(situation)}))
        else:
            print(in_words(name, situation))
    return status
