"""`floorsim rules`: the rulebook and its glossary as text."""

import sys
import textwrap
from argparse import Namespace
from collections.abc import Iterator

from floorsim.course import lessons, outline, rulebook
from floorsim.course.rulebook import RuleEntry, Term


def run(options: Namespace) -> int:
    """Print the best match for the words and list the others. With no words, list every entry."""
    book, query = rulebook.shipped(), " ".join(options.words)
    if not query.strip():
        print(*map(_listed, book.entries.values()), sep="\n")
        return 0
    named = book.entries.get(query.strip().casefold())
    found = [named] if named else book.search(query)
    if not found:
        print(f'floorsim: nothing in the rulebook matches "{query}". Try fewer words.', file=sys.stderr)
        return 1
    best, *others = found
    paragraphs = _entry(best) if isinstance(best, RuleEntry) else _term(best)
    lines = "\n\n".join([*paragraphs, rulebook.CAVEAT]).splitlines()
    print(*(textwrap.fill(line, 100, break_on_hyphens=False) for line in lines), sep="\n")
    if others:
        print("\nAlso found:", *(f"  {_listed(each)}" for each in others), sep="\n")
    return 0


def _listed(found: RuleEntry | Term) -> str:
    return f"{found.id}: {found.title}" if isinstance(found, RuleEntry) else f"{found.term} (glossary)"


def _entry(found: RuleEntry) -> Iterator[str]:
    yield f"== {found.title} =="
    yield found.statement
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
