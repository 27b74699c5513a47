"""A kind of task is added in one place, and no other code asks which kind it holds."""

import sys
from contextlib import closing

import pytest

from floorsim import tasks
from floorsim.classroom.net import protocol as p
from floorsim.course import lessons, playlist, solutions
from floorsim.course.playlist import Exercise, Playlist
from floorsim.engine.commands import Finish
from floorsim.files import codec, toml_files
from floorsim.files.errors import InputError
from floorsim.records.gradebook import regrading
from floorsim.sim.journal.entries import Answer
from floorsim.sim.journal.modes import Mode
from floorsim.study.heading import Heading
from floorsim.study.runs import starting
from floorsim.study.store import Store
from floorsim.tasks import registry
from floorsim.tasks.registry import PackedTask
from support.floors import FACILITATION
from support.live_class import until

ECHO = '''
from msgspec import Struct

from floorsim.sim.scoring.grade import Grade
from floorsim.tasks.kind import TaskKind
from floorsim.tasks.runners import SheetRunner, steps_to_hand_in


class Echo(Struct, frozen=True):
    """Say a word backwards."""

    word: str
    format: int = 1


class EchoView(Struct, frozen=True):
    word: str
    answer: str


class EchoRunner(SheetRunner[Echo]):
    def send(self, step):
        self._take(step)

    def grade(self):
        right = self.entered.get("") == self.task.word[::-1]
        return Grade(100 if right else 0, right, ())

    def view(self):
        return EchoView(self.task.word, self.task.word[::-1] if self.finished else "")


class EchoKind(TaskKind[Echo, EchoRunner]):
    name = "echo"
    content = Echo
    view = EchoView

    def start(self, task, mode, journal, record):
        return EchoRunner(task, mode, journal, record)

    def solution(self, task):
        return steps_to_hand_in({"": task.word[::-1]})


KINDS = (EchoKind(),)
'''
PACKED = PackedTask("echo", 'format = 1\nword = "bid"\n')
WORK = Playlist("Echoes", (Exercise(task=PACKED),) * 2)


@pytest.fixture
def echo(tmp_path, monkeypatch):
    """A task of a new kind, which is one more folder beside the others."""
    folder = tmp_path / "kinds" / "echo"
    folder.mkdir(parents=True)
    (folder / "__init__.py").touch()
    (folder / "kind.py").write_text(ECHO)
    monkeypatch.setattr(tasks, "__path__", [*tasks.__path__, str(folder.parent)])
    registry.kinds.cache_clear()
    yield PACKED.unpacked()
    registry.kinds.cache_clear()
    del sys.modules["floorsim.tasks.echo"], sys.modules["floorsim.tasks.echo.kind"]


def test_a_new_kind_is_stored_resumed_graded_and_graded_again(echo):
    with closing(Store()) as store:
        store.begin(echo, Heading("An echo", Mode.PRACTICE)).runner.send(Answer("dib"))
    with closing(Store()) as store:
        attempt = store.open(store.interrupted().id)
        attempt.runner.send(Finish())
        assert (attempt.task, attempt.conclude().score) == (echo, 100)
        assert [(x.error, x.changed) for x in regrading.replay_all(store.database)] == [("", False)]


def test_a_new_kind_runs_in_a_playlist_and_in_a_lesson(echo, store):
    sitting = starting.from_library(store, playlist.loads(playlist.dumps(WORK)))
    sitting.attempt(0).runner.send(Answer("dib"))
    assert (sitting.answered(), sitting.hand_in().passes) == ({0}, 1)
    table = {"id": "x", "title": "x", "summary": "x", "parts": [{"task": codec.write(PACKED)}]}
    lesson = lessons.loads(toml_files.dump(table, lessons.FORMAT))
    assert (store.begin_lesson(lesson, 0).task, solutions.trouble(lesson.parts[0])) == (echo, None)


def test_a_new_kind_is_served_to_a_seat_with_its_answer_kept_until_the_end(echo, live):
    ann = live.join("Ann")
    live.push(WORK, ann, same=False)
    sheet = ann.ask(p.Take(Answer("dib"))).sheet
    assert (sheet.view.word, sheet.view.answer) == ("bid", "")
    live.host.do(lambda room: room.close(reveal=True))
    until(ann, lambda: ann.state.sheet.handed_in)
    mark = live.row("Ann").mark(0)
    assert (ann.state.sheet.view.answer, mark.answer, mark.passed) == ("dib", "dib", True)


@pytest.mark.parametrize(
    ("packed", "message"),
    [(PACKED, 'no task of the kind "echo"'), (PackedTask(*registry.pack(FACILITATION)), "a key of its own")],
)
def test_a_playlist_takes_no_unknown_kind_and_no_other_spelling_of_a_known_one(packed, message):
    with pytest.raises(InputError, match=f"exercise 1.*{message}"):
        playlist.checked(Playlist("Bad", (Exercise(task=packed),)))
