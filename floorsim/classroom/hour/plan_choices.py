"""The class plans from which an instructor can choose."""

from pathlib import Path

from floorsim.class_plans import plan_file
from floorsim.class_plans.plan_file import ClassPlan
from floorsim.files import text_files
from floorsim.files.errors import InputError, in_file
from floorsim.files.spelling import slug, suggest
from floorsim.storage.content.library import Library, ShelfContents


def listing(home: Path | None) -> ShelfContents[ClassPlan]:
    """Returns the instructor's own plans and then the ready ones, by key, and why any file cannot be read."""
    own, damaged = Library(home).plans.listing()
    return ShelfContents(own | plan_file.shipped(), damaged)


def named(name: str, home: Path | None = None) -> ClassPlan:
    """Finds a plan by its key, its title or its file's path. Raises InputError."""
    plans, damaged = listing(home)
    for found in (plans.get(slug(name)), *(each for each in plans.values() if slug(each.title) == slug(name))):
        if found:
            return found
    if name in damaged:
        raise InputError("", damaged[name])
    if not any(mark in name for mark in "./\\"):
        raise InputError("", f'There is no plan "{name}"{suggest(name, plans)}')
    with in_file(name):
        return plan_file.loads(text_files.read_text(Path(name).expanduser()))
