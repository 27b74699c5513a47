"""What an instructor can push to a class, and the playlist that each choice makes. Bad input raises InputError."""

import secrets
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from msgspec import Struct, structs

from floorsim.class_plans.steps import question_title
from floorsim.course import playlist, rulebook, syllabus
from floorsim.course.exams import exam_paper, exam_plan
from floorsim.course.exams.exam_plan import ExamPlan
from floorsim.course.playlist import Exercise, Playlist
from floorsim.course.questions import bank
from floorsim.files import text_files, toml_files
from floorsim.files.errors import InputError, in_file
from floorsim.files.spelling import suggest
from floorsim.generators import topics
from floorsim.sim.situations import situation_file
from floorsim.storage.content import library
from floorsim.storage.content.library import Library

MOST_TASKS = 200


class PushChoice(Struct, frozen=True):
    """An entry in the list of things to push. `make` is given a count and a level, and returns the playlist."""

    title: str
    make: Callable[[int, int], Playlist]
    count: int = 0  # the default number of tasks, or 0 if `make` ignores the count
    levels: bool = False  # whether `make` heeds the level
    minutes: int = 0
    key: str = ""  # a question's id, its key in the library, or a file's path


def fixed_choice(title: str, made: Playlist, key: str = "") -> PushChoice:
    return PushChoice(title, lambda _count, _level: made, key=key)


def drills() -> list[PushChoice]:
    return [PushChoice(each.title, partial(from_topic, each), 1, True) for each in topics.EVERY_TOPIC]


def questions() -> list[PushChoice]:
    """Lists the shipped questions, each titled by the rule that it tests."""
    titles = {name: question_title(template) for name, template in bank.shipped().items()}
    totals, seen = Counter(titles.values()), Counter[str]()
    listed = []
    for name, title in titles.items():
        seen[title] += 1
        which = f" ({seen[title]} of {totals[title]})" if totals[title] > 1 else ""
        listed.append(fixed_choice(title + which, from_question(name), name))
    return listed


def exams() -> list[PushChoice]:
    def drawn(plan: ExamPlan, title: str, count: int, _level: int) -> Playlist:
        return structs.replace(playlist.exam(structs.replace(plan, questions=count), secrets.randbits(48)), title=title)

    plans = {"A short mock exam": exam_plan.SHORT, "A full mock exam": exam_plan.FULL}
    every_source = ExamPlan(minutes=15, other_sources=exam_plan.OTHER_SOURCES)  # a chapter's test asks all of it
    pools = exam_paper.pools(every_source, bank.shipped(), rulebook.shipped())
    for chapter in syllabus.CHAPTERS:
        if count := min(len(pools[chapter.id]), 10):
            plans[f"A test: {chapter.title}"] = structs.replace(every_source, questions=count, weights={chapter.id: 1})
    return [PushChoice(title, partial(drawn, x, title), x.questions, minutes=x.minutes) for title, x in plans.items()]


def library_choices(home: Path | None) -> tuple[list[PushChoice], list[str]]:
    """Returns what is in the instructor's library, and why each file that is left out cannot be read."""
    content = Library(home)
    playlists, questions = content.playlists.listing(), content.questions.listing()
    drills = content.drills_as_playlists()
    found = {
        "Playlist": playlists.items,
        "Drill": drills.items,
        "Question": {
            key: Playlist(library.title(x)[:80] or key, (Exercise(question=x),)) for key, x in questions.items.items()
        },
    }
    listed = [fixed_choice(f"{noun}: {x.title}", x, key) for noun, items in found.items() for key, x in items.items()]
    return listed, [why for each in (playlists, drills, questions) for why in each.damaged.values()]


def sample(made: Playlist) -> str:
    """Returns the prompt of a playlist's only question, on one draw of its numbers, or else nothing."""
    template = made.exercises[0].template if len(made.exercises) == 1 else None
    return bank.checked(template).item(0).prompt if template and not template.topic else ""


def from_topic(chosen: topics.Topic, count: int = 1, level: int = 0) -> Playlist:
    return Playlist(chosen.title, (Exercise(topic=chosen.name, level=level),) * count)


def from_code(text: str) -> Playlist:
    if not (pick := topics.asked_for(text)):
        raise InputError("", f'"{text}" is no drill\'s code.')
    return Playlist(f"{pick.topic.title}, level {pick.level}", (Exercise(code=pick.code),))


def from_question(name: str) -> Playlist:
    if name not in bank.shipped():
        raise InputError("", f'There is no question "{name}"{suggest(name, bank.shipped())}')
    return Playlist(f"A question: {question_title(bank.shipped()[name])}", (Exercise(ask=name),))


def new_exam(questions: int, minutes: int, *, every_source: bool = False) -> Playlist:
    others = exam_plan.OTHER_SOURCES if every_source else ()
    return playlist.exam(ExamPlan(questions, minutes, other_sources=others), secrets.randbits(48))


def from_file(path: Path) -> Playlist:
    """Reads a playlist file, or makes a playlist of a situation file."""
    with in_file(path):
        text = text_files.read_text(path)
        if "exercises" in toml_files.parse(text, playlist.FORMAT):
            return playlist.loads(text)
        situation = situation_file.loads(text)
        exercise = Exercise(drill=situation)
        exercise.pose(0)  # raises if the situation cannot be worked
    return Playlist(situation.title or path.stem, (exercise,))
