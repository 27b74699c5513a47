"""`floorsim pack`: lists, exports and imports an instructor's own content."""

from argparse import Namespace

from floorsim.files.errors import InputError
from floorsim.files.spelling import suggest
from floorsim.storage.content import library as shelves
from floorsim.storage.content import packs
from floorsim.storage.content.library import Library
from floorsim_ui.cli import replacing, streams


def run(options: Namespace) -> int:
    """Run the action, and return 1 if any item was left out."""
    library = Library()
    problems: list[str] = []
    if options.action == "list":
        for noun, shelf in library.shelves.items():
            items, damaged = shelf.listing()
            problems += damaged.values()
            for key, item in items.items():
                print(streams.one_line(f"{noun}/{key}: {shelves.title(item)[:80]}"))
    elif options.action == "export":
        replace = replacing.agreed([options.file], force=options.force)
        report = packs.export(library, options.file, _items_named(library, options.names) or None, replace=replace)
        print(streams.one_line(report.summary("Exported")))
        problems = report.problems
    else:
        report = packs.import_(library, options.file)
        print(streams.one_line(report.summary("Imported")))
        problems = report.problems
    streams.complain(*problems)
    return 1 if problems else 0


def _items_named(library: Library, words: list[str]) -> list[packs.ItemName]:
    """Find the items that the words name, each as "noun/key" or as a key, which names every item with that key."""
    known, found = packs.item_names(library), []
    for word in words:
        if not (meant := [name for name in known if word in ("/".join(name), name[1])]):
            raise InputError(word, f"is not in the library{suggest(word, map('/'.join, known))}")
        found += meant
    return found
