"""Turns what an instructor names into a playlist to push."""

import secrets
from pathlib import Path

from floorsim.training import documents, situation_file, topics
from floorsim.training.course import bank, paper, playlist
from floorsim.training.course.playlist import Exercise, Playlist
from floorsim.training.documents import InputError, suggest

MOST_TASKS = 200


def topic(chosen: topics.Topic, count: int = 1, level: int = 0) -> Playlist:
    return Playlist(chosen.title, (Exercise(topic=chosen.name, level=level),) * count)


def code(text: str) -> Playlist:
    """Raises InputError, as do the rest."""
    if not (pick := topics.decode(text)):
        raise InputError("", f'"{text}" is no drill\'s code.')
    return Playlist(f"{pick.topic.title} {pick.code}", (Exercise(code=pick.code),))


def question(name: str) -> Playlist:
    if name not in bank.shipped():
        raise InputError("", f'There is no question "{name}"{suggest(name, bank.shipped())}')
    return Playlist(f"Question {name}", (Exercise(ask=name),))


def exam(questions: int, minutes: int) -> Playlist:
    return playlist.exam(paper.Plan(questions, minutes), secrets.randbits(48))


def file(path: Path) -> Playlist:
    """A playlist, or one situation."""
    try:
        text = documents.read_text(path)
        if "exercises" in documents.parse(text, playlist.FORMAT):
            return playlist.loads(text)
        situation = situation_file.loads(text)
        exercise = Exercise(drill=situation)
        exercise.pose(0)
    except InputError as error:
        raise InputError(str(path), str(error)) from error
    return Playlist(situation.title or path.stem, (exercise,))
