"""Updates the copies of a drill or a question that lessons, playlists and plans carry, when it is saved."""

from msgspec import structs

from floorsim.course.lessons import LessonPart
from floorsim.course.playlist import Exercise
from floorsim.course.questions.bank import Template
from floorsim.sim.situations.situation import Situation
from floorsim.storage.content.library import Content, Library, title
from floorsim.tasks import registry


def update_copies(library: Library, old: Content, new: Content) -> list[str]:
    """Replaces each copy of `old` with `new`, and returns the titles of the items that changed."""
    changed = []
    for key, playlist in library.playlists.listing().items.items():
        exercises = tuple(_updated_exercise(each, old, new) for each in playlist.exercises)
        if exercises != playlist.exercises:
            library.playlists.save(structs.replace(playlist, exercises=exercises), key)
            changed.append(title(playlist))
    for key, lesson in library.lessons.listing().items.items():
        parts = tuple(_updated_part(each, old, new) for each in lesson.parts)
        if parts != lesson.parts:
            library.lessons.save(structs.replace(lesson, parts=parts), key)
            changed.append(title(lesson))
    for key, plan in library.plans.listing().items.items():
        if (updated := plan.with_exercises(lambda each: _updated_exercise(each, old, new))) != plan:
            library.plans.save(updated, key)
            changed.append(title(plan))
    return changed


def _updated_exercise(exercise: Exercise, old: Content, new: Content) -> Exercise:
    if isinstance(new, Situation) and exercise.drill == old:
        return structs.replace(exercise, drill=new)
    if isinstance(new, Template) and exercise.question == old:
        return structs.replace(exercise, question=new)
    return exercise


def _updated_part(part: LessonPart, old: Content, new: Content) -> LessonPart:
    if not (isinstance(old, Situation) and isinstance(new, Situation)):
        return part
    if (part.drill or part.puzzle) != registry.posed_by(old):
        return part
    task = registry.posed_by(new)
    emptied = structs.replace(part, drill=None, puzzle=None)
    return structs.replace(emptied, **{registry.kind_of(task).lesson_key: task})
