"""`floorsim release`: the code that opens an Exam-mode assignment's keys."""

from argparse import Namespace
from contextlib import closing
from pathlib import Path

from floorsim.files.errors import InputError, in_file
from floorsim.files.spelling import suggest
from floorsim.records.assignments import catalogue, files, release
from floorsim.records.assignments.files import Assignment
from floorsim.study.store import Store


def run(options: Namespace) -> int:
    with closing(Store()) as store:
        assignment = _find_assignment(store, options.assignment)
        title = assignment.playlist.title
        if options.code:
            release.enter_code(store, assignment, options.code)
            print(f'The keys of "{title}" are open on this machine.')
        else:
            print(f'The release code of "{title}" is {release.give_out(store, assignment)}')
    return 0


def _find_assignment(store: Store, name: str) -> Assignment:
    """Find an assignment of this machine by its file or its title. Raises InputError."""
    if Path(name).is_file():
        with in_file(name):
            wanted = [files.load(Path(name), Assignment).id]
    else:
        listed = catalogue.list_set_here(store)
        wanted = [each.id for each in listed if each.title.casefold() == name.casefold()]
        if not wanted:
            raise InputError(name, f"is no file and none of your assignments{suggest(name, (x.title for x in listed))}")
    if len(wanted) > 1:
        raise InputError(name, f"is the title of {len(wanted)} assignments; give the file of the one that you mean")
    if not (found := catalogue.get(store, wanted[0])):
        raise InputError(name, "was neither set nor opened on this machine")
    return found
