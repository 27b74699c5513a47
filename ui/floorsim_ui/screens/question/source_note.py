"""Where an explained question's answer comes from: its document, its rule and its lesson."""

from collections.abc import Iterator

from floorsim.course import rulebook
from floorsim.course.syllabus import SourceDocument
from floorsim_ui.kit import theme
from floorsim_ui.kit.text import prose
from floorsim_ui.screens.course import rule_pages


def of(rule: str, source: SourceDocument | None, *, brief: bool = False) -> Iterator[str]:
    """The note, as HTML. With no `source` it names the rule's, and a `brief` one leaves out the rule's statement."""
    t, entry = theme.tokens(), rulebook.shipped().entries.get(rule)
    if source is SourceDocument.GENERAL and entry and entry.standing != "convention":
        source = None  # the note goes on to say how the documents stand on the rule, so it must name them
    if source:
        yield document(source.label)
    elif entry:
        yield document(entry.source)
    if entry:
        yield prose.link(f"Rule: {entry.title}", "entry", entry.id, after=3)
        if not brief:
            yield prose.paragraph(f"{entry.statement} ({entry.meaning.capitalize()}.)", t.muted, after=3)
        yield rule_pages.lesson_link(rule)


def document(title: str) -> str:
    return prose.paragraph(f"Source: {title}", bold=True, after=3)
