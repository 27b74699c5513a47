"""The rulebook's entries and terms, and a lesson's reading, as rich text."""

from collections.abc import Iterator

from floorsim.course import lessons, outline, rulebook
from floorsim.course.lessons import Lesson
from floorsim.course.rulebook import RuleEntry, Term
from floorsim_ui.kit import prose, theme

_BODY = 14


def entry(found: RuleEntry) -> Iterator[str]:
    t = theme.tokens()
    yield prose.paragraph(found.title, bold=True, pixels=20)
    yield prose.paragraph(found.statement, pixels=15)
    yield prose.paragraph(f"Source: {found.source}.", t.muted, after=2)
    yield prose.paragraph(f"Standing: {found.standing} ({found.meaning}).", t.gold if found.readings else t.muted)
    if found.readings:
        yield prose.heading("The reading that floorsim follows") + prose.paragraph(found.readings[0], pixels=_BODY)
        yield prose.heading("Another reading") + prose.paragraph("\n\n".join(found.readings[1:]), pixels=_BODY)
    yield prose.heading("Worked example") + prose.paragraph(found.example, pixels=_BODY)
    if found.details:
        listed = "\n".join(f"- {detail}" for detail in found.details)
        yield prose.heading("Fine print") + prose.paragraph(listed, pixels=_BODY)
    if found.why:
        yield prose.heading("Why") + prose.paragraph(found.why, pixels=_BODY)
    yield lesson_link(found.id)


def term(found: Term) -> Iterator[str]:
    yield prose.paragraph(found.term, bold=True, pixels=20)
    yield prose.paragraph(found.meaning, pixels=15)
    if rule := rulebook.shipped().entries.get(found.see):
        yield prose.rule_off()
        yield from entry(rule)


def in_brief(rule: str) -> Iterator[str]:
    """The rule that a question tests, with links to its entry and its lesson."""
    if found := rulebook.shipped().entries.get(rule):
        t = theme.tokens()
        yield prose.rule_off()
        yield prose.link(f"Rule: {found.title}", "entry", found.id)
        yield prose.paragraph(found.statement, t.muted, after=3)
        yield prose.paragraph(f"{found.source}. Standing: {found.standing} ({found.meaning}).", t.muted, pixels=11)
        yield lesson_link(rule)


def lesson_link(rule: str) -> str:
    lesson = lessons.teaching(rule)
    return prose.link(f"Lesson {outline.place(lesson)}: {lesson.title}", "lesson", lesson.id) if lesson else ""


def reading(lesson: Lesson) -> Iterator[str]:
    yield prose.paragraph(lesson.title, bold=True, pixels=20)
    yield prose.paragraph(lesson.reading or lesson.summary, pixels=_BODY)
    if lesson.why:
        yield prose.heading("Why") + prose.paragraph(lesson.why, pixels=_BODY)
    entries = [found for rule in lesson.rules if (found := rulebook.shipped().entries.get(rule))]
    if entries:
        yield prose.heading("In the rulebook")
        yield from (prose.link(found.title, "entry", found.id, after=2) for found in entries)
