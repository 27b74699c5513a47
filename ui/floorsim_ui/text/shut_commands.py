"""The commands that could give an answer away, and so are refused while an exam is open on this machine."""

from argparse import Namespace
from contextlib import closing, suppress

from floorsim.storage.database import FILE_NAME
from floorsim.storage.faults import StorageError
from floorsim.storage.folder import data_folder
from floorsim.storage.passphrase import Passphrase
from floorsim.storage.store import Store

_FOR_ANYONE = {"play", "rules", "check", "solve", "lessons", "screens"}
_FOR_INSTRUCTORS = {"worksheet", "host", "export moodle", "export gift", "pack export"}


def refuse_in_an_exam(options: Namespace) -> None:
    """Raises InputError. An instructor who has had to give her passphrase is not refused."""
    folder = data_folder()
    names = {options.command, *(f"{options.command} {getattr(options, key, '')}" for key in ("what", "action"))}
    shut = names & _FOR_ANYONE or (names & _FOR_INSTRUCTORS and not Passphrase(folder).stored())
    if shut and (folder / FILE_NAME).exists():
        from floorsim.storage.runs import closed_book

        with suppress(StorageError), closing(Store()) as store:  # no exam can be sat in work that cannot be opened
            closed_book.check(store)
