"""The commands that say who is who: `people` and `import roster`."""

import json
from argparse import Namespace

from msgspec import structs, to_builtins

from floorsim.storage.gradebook.roster import Roster
from floorsim.storage.people import enrolment
from floorsim.storage.store import Store


def run(store: Store, options: Namespace) -> int:
    everyone = store.trainees.all()
    _report(options, {"trainees": everyone}, *(trainee.name for trainee in everyone))
    return 0


def import_roster(store: Store, options: Namespace, roster: Roster) -> int:
    enrolled = enrolment.enrol(store, roster.trainees)
    _report(options, structs.asdict(enrolled) | {"notes": roster.notes}, *roster.notes, str(enrolled))
    return 0


def _report(options: Namespace, result: object, *lines: str) -> None:
    print(json.dumps(to_builtins(result)) if options.json else "\n".join(lines))
