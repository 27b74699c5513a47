"""Finds a stored task by its digest, which is all that a result of format 1 holds of it."""

from contextlib import suppress

from floorsim.files.errors import InputError
from floorsim.storage.database import Database
from floorsim.tasks import registry
from floorsim.tasks.runners import Task


def stored_tasks(database: Database, wanted: set[str]) -> dict[str, Task]:
    """The tasks with these digests that anyone's attempt on this machine holds."""
    found: dict[str, Task] = {}
    for kind, content, fingerprint in database.rows("SELECT DISTINCT kind, content, fingerprint FROM attempts"):
        with suppress(InputError):  # one that cannot be read is of no use here
            if (written := registry.digest_of_text(content)) in wanted:
                found[written] = registry.unpack(kind, content)
            elif not fingerprint or fingerprint in wanted:  # reading is slow, and a fingerprint rules most out
                task = registry.unpack(kind, content)
                if (read_back := registry.digest(task)) in wanted:
                    found[read_back] = task
    return found
