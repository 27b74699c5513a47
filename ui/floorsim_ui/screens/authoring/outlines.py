"""Describes an item of the library in words that give away no answer."""

from collections.abc import Iterator

from floorsim.authoring.forms import course_forms
from floorsim.course.lessons import Lesson, LessonPart
from floorsim.course.playlist import Exercise
from floorsim.course.questions.bank import Template
from floorsim.generators import topics
from floorsim.records.wording import counted
from floorsim.sim.situations.situation import Situation
from floorsim.storage.content import library as shelves
from floorsim.storage.content.library import Content, Library
from floorsim.tasks import registry
from floorsim_ui.kit import theme
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.theme import Type
from floorsim_ui.screens.course import rule_pages


def brief(item: Content) -> str:
    """A few words on an item, for the library's table."""
    if isinstance(item, Situation):
        return registry.title(registry.posed_by(item), "A floor drill")
    if isinstance(item, Template):
        kind = course_forms.KINDS[item.kind]
        return f"{kind}, with new numbers each time" if item.varies else kind
    if isinstance(item, Lesson):
        return counted(len(item.parts), "part")
    timing = counted(item.minutes, "minute") if item.minutes else "untimed"
    return f"{counted(len(item.exercises), 'exercise')}, {item.mode} mode, {timing}, pass mark {item.pass_mark}"


def page(item: Content, library: Library) -> Iterator[str]:
    """An item's page, as paragraphs of HTML."""
    if isinstance(item, Lesson):
        yield from rule_pages.reading(item)
        yield prose.heading("Parts")
        lines = [f"{_part(part, library)} ({part.mode})" for part in item.parts]
    else:
        pixels = Type.PROMPT if isinstance(item, Template) else Type.TITLE
        yield prose.paragraph(shelves.title(item) or "Untitled", bold=True, pixels=pixels)
        yield prose.paragraph(brief(item), theme.tokens().muted, pixels=Type.LEAD, after=14)
        yield prose.paragraph(item.brief if isinstance(item, Situation) else "", pixels=Type.LEAD)
        lines = [] if isinstance(item, Situation | Template) else list(map(_exercise, item.exercises))
    yield from (
        prose.paragraph(f"{number}. {line}", pixels=Type.LEAD, after=10) for number, line in enumerate(lines, 1)
    )


def _part(part: LessonPart, library: Library) -> str:
    if part.ask:
        first = library.question(part.ask[0])
        others = f", or one of {len(part.ask) - 1} more" if len(part.ask) > 1 else ""
        return (shelves.title(first)[:120] if first else f'The question "{part.ask[0]}", which is missing') + others
    if part.question:
        return part.question.prompt
    return registry.title(part.task, (part.drill and part.drill.title) or "A floor drill")


def _exercise(exercise: Exercise) -> str:
    if given := exercise.drill or exercise.template:
        return shelves.title(given)[:120] or "A drill"
    if exercise.topic:
        title = topics.named(exercise.topic).title
        return f"{title}, level {exercise.level}" if exercise.level else title
    if pick := exercise.stand_in:
        return f"{pick.topic.title}, level {pick.level}, in place of {exercise.code}, a code from another edition"
    return f"Drill {exercise.code}"
