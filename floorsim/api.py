"""The public API, reached as `floorsim.NAME`. Later releases keep all of it, so results are plain data."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from msgspec import structs

from floorsim.files.errors import InputError, in_file
from floorsim.generators import topics
from floorsim.sim import checking, drill_session, solved_file
from floorsim.sim.crowd import playable
from floorsim.sim.journal.entries import Hint, TraineeStep, Undo
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.realism import Realism
from floorsim.sim.situations.situation import Situation
from floorsim.sim.talk import talk
from floorsim.sim.talk.errors import UnreadableError
from floorsim.sim.views.view import Tone
from floorsim.sim.wording import floor_words

__all__ = ["Drill", "InputError", "Situation", "check", "draw", "dumps", "load", "loads", "solve"]


def load(path: str | PathLike[str]) -> Situation:
    """Read a situation file. Raises InputError."""
    with in_file(Path(path)):
        return situation_file.load(Path(path))


def loads(text: str) -> Situation:
    """Read the text of a situation file. Raises InputError."""
    return situation_file.loads(text)


def dumps(situation: Situation) -> str:
    """The text of a situation file."""
    return situation_file.dumps(situation)


def draw(topic: str, *, seed: int = 1, level: int | None = None) -> Situation:
    """A generated drill on a topic, or the one that a code names. Raises InputError."""
    if level is not None and (type(level) is not int or level not in topics.LEVELS):
        raise InputError("level", f"must be one of {', '.join(map(str, topics.LEVELS))}, not {level!r}")
    coded = None if topics.find(topic) else topics.asked_for(topic)
    return (coded or topics.choose([topics.named(topic)], seed, level)).situation()


def check(situation: Situation) -> dict[str, Any]:
    """Rule on the situation's steps. The result is what `floorsim check --json` prints, less "file"."""
    plain: dict[str, Any] = json.loads(json.dumps(checking.result(situation)))  # so that no internal type gets out
    return plain


def solve(situation: Situation) -> Situation:
    """The situation with the best lawful line as its steps."""
    return loads(solved_file.dumps(situation))


class Drill:
    """A situation's tickets, worked in Practice mode. Nothing is saved. Raises InputError if there is no ticket.

    `realism` is "coached", "floor" or "pit". By default it is the situation's own, which by default is "coached".
    """

    def __init__(self, situation: Situation, *, realism: str | None = None) -> None:
        if realism is not None:
            if realism not in list(Realism):
                raise InputError("realism", f"must be one of {', '.join(Realism)}, not {realism!r}")
            situation = structs.replace(situation, realism=Realism(realism))
        self._drill = drill_session.DrillSession(playable.as_drill(situation), Mode.PRACTICE)

    @property
    def finished(self) -> bool:
        return self._drill.finished

    def say(self, line: str) -> list[str]:
        """Say a talk line, and return what is heard. Raises InputError, at no cost, if it cannot be read or taken."""
        view = self._drill.view(past=False)
        try:
            meaning = talk.hear(line, view)
            if meaning.questions:
                return self._drill.answer(line)
            return [heard for step in meaning.steps for heard in self._take(step)]
        except (UnreadableError, drill_session.NotAllowedError) as error:
            raise InputError("", str(error)) from error

    def grade(self) -> dict[str, Any]:
        """The grade as things stand, in the form that `floorsim play --json` prints."""
        grade = self._drill.grade()
        breaches = [{"step": breach.step, "rule": breach.rule} for breach in grade.breaches]
        return {"score": grade.score, "passed": grade.passed, "breaches": breaches}

    def _take(self, step: TraineeStep) -> list[str]:
        seen = len(self._drill.history.journal)
        self._drill.send(step)
        if isinstance(step, Hint):
            return [f"Hint: {self._drill.view(past=False).hints[-1]}"]
        if isinstance(step, Undo):
            return ["Taken back."]
        fresh = [line for line in self._drill.heard_after(seen, voiced=False) if line.tone is not Tone.BREACH]
        heard = [f"{line.speaker}: {line.text}" if line.speaker else line.text for line in fresh]
        for breach in self._drill.history.moments[seen + 1].breaches:
            heard += [
                f"Official: That is a breach. {breach.ruling.rule.title}.",
                *floor_words.ruling_lines(breach.ruling),
            ]
        return heard
