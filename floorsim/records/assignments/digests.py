"""A task's digest, which is all that a result of format 1 holds of it, and the stored task that has one."""

from contextlib import suppress
from hashlib import blake2b

from floorsim.files.errors import InputError
from floorsim.storage.database import Database
from floorsim.tasks import registry
from floorsim.tasks.registry import Task


def digest(task: Task) -> str:
    """As it is read back from storage, where a drawn 6 may have become 6.0."""
    stored = registry.unpack(*registry.pack(task))
    return _of_text(registry.pack(stored)[1])


def stored_tasks(database: Database, wanted: set[str]) -> dict[str, Task]:
    """The tasks with these digests that anyone's attempt on this machine holds."""
    found: dict[str, Task] = {}
    for kind, content, fingerprint in database.rows("SELECT DISTINCT kind, content, fingerprint FROM attempts"):
        with suppress(InputError):  # one that cannot be read is of no use here
            if (written := _of_text(content)) in wanted:
                found[written] = registry.unpack(kind, content)
            elif not fingerprint or fingerprint in wanted:  # reading is slow, and a fingerprint rules most out
                task = registry.unpack(kind, content)
                if (read_back := digest(task)) in wanted:
                    found[read_back] = task
    return found


def _of_text(content: str) -> str:
    return blake2b(content.encode(), digest_size=12).hexdigest()
