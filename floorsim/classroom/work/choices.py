"""Turns what an instructor names into a playlist to push."""

import secrets
from collections.abc import Callable
from functools import partial
from pathlib import Path

from msgspec import Struct, structs

from floorsim.course import bank, exam_paper, exam_plan, playlist, rulebook, syllabus
from floorsim.course.exam_plan import ExamPlan
from floorsim.course.playlist import Exercise, Playlist
from floorsim.files import text_files, toml_files
from floorsim.files.errors import InputError, in_file
from floorsim.files.spelling import suggest
from floorsim.generators import topics
from floorsim.sim.situations import situation_file
from floorsim.storage.content import library
from floorsim.storage.content.library import Library

MOST_TASKS = 200


class PushChoice(Struct, frozen=True):
    """Something to list. `make` takes a count and a level, which it heeds if it has a `count` or `levels`."""

    title: str
    make: Callable[[int, int], Playlist]
    count: int = 0
    levels: bool = False
    minutes: int = 0
    key: str = ""  # in her library, or a file's path


def fixed_choice(title: str, made: Playlist, key: str = "") -> PushChoice:
    return PushChoice(title, lambda _count, _level: made, key=key)


def drills() -> list[PushChoice]:
    return [PushChoice(each.title, partial(from_topic, each), 1, True) for each in (*topics.TOPICS, topics.SHIFT)]


def questions() -> list[PushChoice]:
    """By the rule that each tests."""
    entries = rulebook.shipped().entries
    return [
        fixed_choice(
            f"{entries[x.rule].title if x.rule in entries else x.kind.capitalize()} ({x.id})", from_question(x.id)
        )
        for x in bank.shipped().values()
    ]


def exams() -> list[PushChoice]:
    def drawn(plan: ExamPlan, title: str, count: int, _level: int) -> Playlist:
        return structs.replace(playlist.exam(structs.replace(plan, questions=count), secrets.randbits(48)), title=title)

    plans = {"A short mock exam": exam_plan.SHORT, "A full mock exam": ExamPlan()}
    pools = exam_paper.pools(bank.shipped(), rulebook.shipped())
    for chapter in syllabus.CHAPTERS:
        if count := min(len(pools[chapter.id]), 10):
            plans[f"A test: {chapter.title}"] = ExamPlan(count, 15, weights={chapter.id: 1})
    return [PushChoice(title, partial(drawn, x, title), x.questions, minutes=x.minutes) for title, x in plans.items()]


def library_choices(home: Path | None) -> tuple[list[PushChoice], list[str]]:
    """What is in her library, and why each file of it that is left out cannot be read."""
    shelves = Library(home)
    playlists, questions = shelves.playlists.listing(), shelves.questions.listing()
    drills = shelves.drills_as_playlists()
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
    """How a single question reads, on one draw of its numbers."""
    template = made.exercises[0].template if len(made.exercises) == 1 else None
    return bank.checked(template).item(0).prompt if template and not template.topic else ""


def from_topic(chosen: topics.Topic, count: int = 1, level: int = 0) -> Playlist:
    return Playlist(chosen.title, (Exercise(topic=chosen.name, level=level),) * count)


def from_code(text: str) -> Playlist:
    """Raises InputError, as do the rest."""
    if not (pick := topics.asked_for(text)):
        raise InputError("", f'"{text}" is no drill\'s code.')
    return Playlist(f"{pick.topic.title} {pick.code}", (Exercise(code=pick.code),))


def from_question(name: str) -> Playlist:
    if name not in bank.shipped():
        raise InputError("", f'There is no question "{name}"{suggest(name, bank.shipped())}')
    return Playlist(f"Question {name}", (Exercise(ask=name),))


def new_exam(questions: int, minutes: int) -> Playlist:
    return playlist.exam(ExamPlan(questions, minutes), secrets.randbits(48))


def from_file(path: Path) -> Playlist:
    """A playlist, or one situation."""
    with in_file(path):
        text = text_files.read_text(path)
        if "exercises" in toml_files.parse(text, playlist.FORMAT):
            return playlist.loads(text)
        situation = situation_file.loads(text)
        exercise = Exercise(drill=situation)
        exercise.pose(0)
    return Playlist(situation.title or path.stem, (exercise,))
