"""The commands that could give an answer away, and so are refused while an exam is open on this machine."""

from argparse import Namespace
from contextlib import closing, suppress

from floorsim.storage.database import FILE_NAME
from floorsim.storage.disk.faults import StorageError
from floorsim.storage.disk.folder import data_folder
from floorsim.study.store import Store

_SHUT = {
    *("play", "rules", "check", "solve", "lessons", "screens"),
    *("worksheet", "host", "export moodle", "export gift", "pack export", "data export"),
}


def refuse_in_an_exam(options: Namespace) -> None:
    """Raises InputError. An exact restore is refused too, since it would drop the exam."""
    names = {options.command, *(f"{options.command} {getattr(options, key, '')}" for key in ("what", "action"))}
    if (names & _SHUT or getattr(options, "exactly", False)) and (data_folder() / FILE_NAME).exists():
        from floorsim.study.runs import closed_book

        with suppress(StorageError), closing(Store()) as store:  # no exam can be sat in work that cannot be opened
            closed_book.check(store)
