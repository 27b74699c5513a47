"""The course at a glance: each shipped lesson's title, place and number of parts.

Home needs no more than this. Reading the lessons whole, with the engine that checks their tasks, takes longer than
all the rest of the start.
"""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Protocol

from msgspec import Struct

from floorsim.course import syllabus
from floorsim.files.bundled import bundled

# A shipped lesson begins with its short keys, and writes each part as a table of its own.
_END_OF_SHORT_KEYS = re.compile(r"^(?:reading|why|takeaways) =|^\[", re.MULTILINE)
_PART = "\n[[parts]]\n"
_CHAPTERS = (*syllabus.BY_ID, "")  # a lesson with no chapter comes last
# The rules of the examined chapters that the sources leave open. The rulebook says so too, but it loads the engine.
_LEFT_OPEN = frozenset({
    "all-or-none-taken-in-part", "auction-shares", "complex-first-or-best", "cross-split-price", "inverted-band",
    "opening-sweep", "solicited-at-the-quote", "solicited-one-forty", "tracking-order-size",
})  # fmt: skip


class LessonOutline(Struct, frozen=True):
    id: str
    title: str
    summary: str
    chapter: str
    order: int  # within its chapter
    parts: range
    examined: tuple[str, ...]  # the rules that it teaches and that a mock exam may ask about


class AnyLesson(Protocol):
    """A whole lesson, or its outline."""

    @property
    def id(self) -> str: ...

    @property
    def chapter(self) -> str: ...

    @property
    def parts(self) -> Sequence[object]: ...


@cache
def shipped() -> dict[Path, LessonOutline]:
    """The outline of each shipped lesson by its file, in the order of the course."""
    outlines = {path: _read(path) for path in sorted(bundled("lessons").glob("[0-9]*.toml"))}
    return dict(sorted(outlines.items(), key=lambda each: (_CHAPTERS.index(each[1].chapter), each[1].order)))


def place(lesson: AnyLesson, own: Sequence[AnyLesson] = ()) -> str:
    """The numbers of a lesson's chapter and of the lesson, such as 3.2. An instructor's `own` lessons come last."""
    course: list[AnyLesson] = [*shipped().values(), *own]
    in_chapter = [each.id for each in course if each.chapter == lesson.chapter]
    return f"{_CHAPTERS.index(lesson.chapter) + 1}.{in_chapter.index(lesson.id) + 1}"


def _read(path: Path) -> LessonOutline:
    text = path.read_text(encoding="utf-8")
    keys = tomllib.loads(_END_OF_SHORT_KEYS.split(text, maxsplit=1)[0])
    parts = range(text.count(_PART))
    chapter = keys.get("chapter", "")
    weighted = chapter and syllabus.BY_ID[chapter].weight
    examined = tuple(rule for rule in keys.get("rules", ()) if weighted and rule not in _LEFT_OPEN)
    return LessonOutline(keys["id"], keys["title"], keys["summary"], chapter, keys.get("order", 0), parts, examined)
