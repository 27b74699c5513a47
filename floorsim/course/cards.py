"""The cards of a lesson's reading: one idea each, with a figure."""

from collections.abc import Iterator
from typing import Annotated, Any

from msgspec import Meta, Struct

from floorsim.course.figures.figure import CardFigure

MOST_CARDS, MOST_TAKEAWAYS = 12, 6
_CARD_LENGTH = 520  # characters of a plain reading that go on one card, unless a single paragraph has more

Takeaway = Annotated[str, Meta(min_length=1, max_length=240)]


class LessonCard(Struct, frozen=True):
    title: Annotated[str, Meta(min_length=1, max_length=80)]
    text: Annotated[str, Meta(min_length=1, max_length=900)]
    figure: Any = None  # the table of a CardFigure

    def lines(self) -> Iterator[str]:
        """The card as plain text."""
        yield from ("", self.title, "-" * len(self.title), *self.text.splitlines())
        if self.figure is not None:
            yield ""
            yield from (f"    {line}" for line in CardFigure(self.figure).picture().lines())


def from_text(title: str, text: str) -> list[LessonCard]:
    """A plain reading as cards, cut between its paragraphs. A list stays with the paragraph that leads to it."""
    pages: list[str] = []
    for paragraph in filter(str.strip, text.split("\n\n")):
        if pages and (paragraph.startswith("- ") or len(pages[-1]) + len(paragraph) <= _CARD_LENGTH):
            pages[-1] += f"\n\n{paragraph}"
        else:
            pages.append(paragraph)
    return [LessonCard(title, page) for page in pages]
