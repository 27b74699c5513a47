"""`floorsim rules`: the rulebook and its glossary as text. `floorsim cram`: the cram sheet as a PDF."""

import sys
import textwrap
from argparse import Namespace
from collections.abc import Iterator

from floorsim.course import lessons, outline, rulebook
from floorsim.course.reference import search, tables
from floorsim.course.reference.search import Found
from floorsim.course.reference.tables import Grid
from floorsim.course.rulebook import RuleEntry, Term
from floorsim.storage.disk import saving
from floorsim_ui.app import display
from floorsim_ui.cli import replacing, streams

_MOST_LISTED = 12


def run(options: Namespace) -> int:
    """Print the best match for the words and list the others. With no words, list every entry."""
    book, query = rulebook.shipped(), " ".join(options.words)
    if not query.strip():
        print(*map(_listed, book.entries.values()), sep="\n")
        return 0
    named = book.entries.get(query.strip().casefold())
    found = [named] if named else search.shipped().find(query)
    if not found:
        print(f'floorsim: nothing in the rulebook matches "{query}". Try fewer words.', file=sys.stderr)
        return 1
    best, *others = found
    lines = "\n\n".join([*_page(best), rulebook.CAVEAT]).splitlines()
    print(*(textwrap.fill(line, 100, break_on_hyphens=False) for line in lines), sep="\n")
    if others:
        print("\nAlso found:", *(f"  {_listed(each)}" for each in others[:_MOST_LISTED]), sep="\n")
    return 0


def write_cram_sheet(options: Namespace) -> None:
    replace = replacing.agreed([options.file], force=options.force)
    display.do_without()

    from floorsim_ui.printing import cram_sheet  # Qt is slow to load

    saving.write(options.file, cram_sheet.pdf(), replace=replace)
    print(streams.one_line(f"Wrote {options.file}"))


def _page(found: Found) -> Iterator[str]:
    if isinstance(found, Grid):
        return iter([f"== {found.title} ==", *_grid(found)])
    return _entry(found) if isinstance(found, RuleEntry) else _term(found)


def _grid(grid: Grid) -> Iterator[str]:
    """A table in columns. Sentences would not fit them, so things side by side are listed under each heading."""
    if grid.side_by_side:
        for aspect, *cells in grid.rows:
            yield aspect + "".join(f"\n- {name}: {cell}" for name, cell in zip(grid.headings[1:], cells, strict=True))
    else:
        rows = (grid.headings, *grid.rows)
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        yield "\n".join("   ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    if grid.note:
        yield grid.note


def _listed(found: Found) -> str:
    if isinstance(found, Grid):
        return f"{found.title} (table)"
    return f"{found.id}: {found.title}" if isinstance(found, RuleEntry) else f"{found.term} (glossary)"


def _entry(found: RuleEntry) -> Iterator[str]:
    yield f"== {found.title} =="
    yield found.statement
    for grid in tables.shown_with(found.id):
        yield from _grid(grid)
    yield f"Source: {found.source}.\nStanding: {found.standing} ({found.meaning})."
    for number, reading in enumerate(found.readings):
        yield f"{'Another reading' if number else 'The reading that floorsim follows'}: {reading}"
    yield f"Worked example: {found.example}"
    if found.details:
        yield "Fine print:" + "".join(f"\n- {detail}" for detail in found.details)
    if found.why:
        yield f"Why: {found.why}"
    if lesson := lessons.teaching(found.id):
        yield f"Lesson {outline.place(lesson)}: {lesson.title} (floorsim play {lesson.id})"


def _term(found: Term) -> Iterator[str]:
    yield f"== {found.term} =="
    yield found.meaning
    if rule := rulebook.shipped().entries.get(found.see):
        yield from _entry(rule)
