"""`floorsim play`: the same drills as text, with talk lines from standard input."""

import json
import re
import secrets
import sys
import textwrap
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from floorsim.course import lessons
from floorsim.course.lessons import Lesson, LessonPart
from floorsim.engine.commands import Ask, Finish
from floorsim.files.errors import InputError, in_file
from floorsim.files.spelling import suggest
from floorsim.generators import topics
from floorsim.sim import viewing
from floorsim.sim.debrief import Debrief
from floorsim.sim.drill_session import DrillSession, NotAllowedError
from floorsim.sim.journal.entries import Answer, Hint, Mode, Undo
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.situations import situation_file
from floorsim.sim.talk import step_words, talk
from floorsim.sim.talk.phrase_context import UnreadableError
from floorsim.sim.views.view import Tone
from floorsim.study.attempts import Attempt
from floorsim.study.heading import Heading
from floorsim.study.runs import closed_book
from floorsim.study.store import Store
from floorsim.tasks import registry
from floorsim.tasks.puzzle.worksheet import Worksheet, read
from floorsim.tasks.question.response import Response
from floorsim_ui.cli.streams import one_line
from floorsim_ui.plain_text import floor_text, item_text, puzzle_text


class Draw(NamedTuple):
    """Which drill on a topic to play."""

    seed: int | None = None
    level: int | None = None


def play(
    store: Store, what: str | None, mode: Mode | None, *, resume: bool, as_json: bool, draw: Draw | None = None
) -> None:
    """Play a lesson, a topic, a code, a file or the interrupted attempt. Raises InputError if there is none such."""
    attempt = _first_attempt(store, what, mode, resume, draw or Draw())
    reader, grades, own = _LineReader(), [], store.library.own_lessons()
    while True:
        heading, runner = attempt.heading, attempt.runner
        attempt.guard = partial(closed_book.check, store)  # an exam may begin in the window meanwhile
        _say(["", f"== {one_line(heading.title)} =="])
        part = lessons.part_at(heading.lesson, heading.part, own)
        if part and not heading.part and (lesson := lessons.find(heading.lesson or "", own)):
            _say(f"{lesson.reading}\n\n{lesson.why}".strip().splitlines())
        if isinstance(runner, Worksheet):
            _say(note.text for note in (part.notes if part else ()))
            _fill_in(runner, reader)
        elif isinstance(runner, Response):
            _say(note.text for note in (part.notes if part else ()))
            _respond(runner, reader)
        elif drill := registry.floor_session(runner):
            _work(drill, part if heading.mode is Mode.LEARN else None, reader)
        grades.append(attempt.conclude())
        if not runner.finished:
            _say(["This part is not finished. Every step is saved: floorsim play --resume"])
            break
        if isinstance(runner, Worksheet) and (result := runner.view().result):
            _say(puzzle_text.worked(runner.view(), result))
        elif isinstance(runner, Response):
            _say([*item_text.key(runner.task), *floor_text.score(grades[-1])])
        else:
            _say(
                floor_text.debrief(Debrief(runner))
                if isinstance(runner, DrillSession)
                else floor_text.score(grades[-1])
            )
        following = lessons.following(heading.lesson, heading.part, own)
        if following is None or following[0].id != heading.lesson or not reader.more():
            break
        attempt = store.begin_lesson(*following, mode)
    if as_json:
        print(json.dumps(_result(grades)))


def list_lessons(store: Store) -> None:
    for number, lesson in (*lessons.numbered().items(), *(("Own", each) for each in store.library.own_lessons())):
        passed = f"{len(store.passed_parts(lesson))} of {len(lesson.parts)} parts passed"
        print(f"{number}. {lesson.id}: {one_line(lesson.title)} ({passed})")


def _first_attempt(store: Store, what: str | None, mode: Mode | None, resume: bool, draw: Draw) -> Attempt:
    interrupted = store.interrupted()
    if resume and not interrupted:
        raise InputError("--resume", "there is no interrupted attempt")
    if interrupted and (resume or (what is None and _offer(interrupted.title))):
        return store.open(interrupted.id)
    if what is None:
        lesson = next((each for each in lessons.course() if store.next_part(each) is not None), lessons.course()[0])
        return store.begin_lesson(lesson, store.next_part(lesson) or 0, mode)
    path = Path(what)
    if not path.is_file() and draw == Draw() and (named := lessons.find(what, store.library.own_lessons())):
        return store.begin_lesson(named, 0, mode)
    topic, seed = topics.find(what), secrets.randbelow(topics.SEEDS) if draw.seed is None else draw.seed
    if not path.is_file() and (pick := topics.choose([topic], seed, draw.level) if topic else topics.asked_for(what)):
        drawn = pick.situation()
        return store.begin(registry.posed_by(drawn), Heading(drawn.title, mode or Mode.PRACTICE))
    if not path.exists() and not path.suffix:
        names = (*(each.id for each in lessons.course()), *(each.name for each in (*topics.TOPICS, topics.SHIFT)))
        raise InputError(what, f"is not a file, a lesson, a topic or a drill's code{suggest(what, names)}")
    with in_file(what):
        if shipped := _shipped(path):
            return store.begin_lesson(shipped, 0, mode)
        situation = situation_file.load(path)
        task = registry.posed_by(situation)
    return store.begin(task, Heading(registry.title(task, situation.title or path.name), mode or Mode.PRACTICE))


def _shipped(path: Path) -> Lesson | None:
    """The lesson, where the file is one of the course's own."""
    lesson = lessons.find(path.stem)
    try:
        return lesson if lesson and lessons.load(path) == lesson else None
    except InputError:
        return None


def _offer(title: str) -> bool:
    if not sys.stdin.isatty():
        print(f'"{one_line(title)}" was interrupted. To go on with it: floorsim play --resume')
        return False
    return confirm(f'Resume "{one_line(title)}" where you were?')


def confirm(question: str) -> bool:
    try:
        return not input(f"{question} [Y/n] ").strip().casefold().startswith("n")
    except EOFError:
        return False


class _LineReader:
    """Lines from standard input, up to its end or the word "quit"."""

    def __init__(self) -> None:
        self._ahead: str | None = None
        self.ended = False
        self.quit = False

    def line(self, prompt: str) -> str | None:
        while not self.ended:
            text, self._ahead = self._ahead or self._next(prompt), None
            if text.casefold() in ("quit", "exit"):
                self.ended = self.quit = True
            elif text and not text.startswith("#"):
                return text
        return None

    def more(self) -> bool:
        """Whether there is input for another part of the lesson."""
        if self.ended or sys.stdin.isatty():
            return not self.ended and confirm("Go on to the next part?")
        self._ahead = self.line("")
        return self._ahead is not None

    def _next(self, prompt: str) -> str:
        try:
            return input(prompt if sys.stdin.isatty() else "").lstrip("\ufeff").strip()
        except EOFError:
            self.ended = True
            return ""


def _respond(response: Response, reader: _LineReader) -> None:
    view = response.view()
    _say(item_text.posed(view))
    blanks = {str(number): label for number, label in enumerate(view.labels, 1)} or {"": ""}
    while not response.finished:
        try:
            for blank, label in blanks.items():
                if (text := reader.line(f"{label or 'answer'}> ")) is None:
                    return
                response.send(Answer(text, blank))
            response.send(Finish())
        except NotAllowedError as error:
            _say([str(error)])


def _fill_in(sheet: Worksheet, reader: _LineReader) -> None:
    """Ask for each blank in turn. The sheet is handed in after the last, or at the end of the input."""
    _say(puzzle_text.posed(sheet.view()))
    _say(['Answer each in turn, with 0 for none; or say "back", "look", "hint" or "done".'])
    while not sheet.finished:
        view = sheet.view()
        blanks = [blank for blank in view.blanks if blank.applies(view.entered)]
        blank = next((each for each in blanks if not view.entered.get(each.key)), None)
        if blank:
            _say([blank.label + "".join(f" [{n}] {choice}" for n, choice in enumerate(blank.choices, 1))])
        text = reader.line("answer> ") if blank else "done"
        if text is None and reader.quit:
            return
        word = "done" if text is None else text.casefold()
        try:
            if blank is None or word == "done":
                sheet.send(Finish())
            elif word == "look":
                _say(puzzle_text.posed(view))
            elif word == "hint":
                sheet.send(Hint())
                _say(f"Hint: {hint}" for hint in sheet.view().hints[-1:])
            elif word == "back":
                sheet.send(Answer("", blanks[max(blanks.index(blank) - 1, 0)].key))
            else:
                sheet.send(Answer(read(blank, word) or "0", blank.key))
        except NotAllowedError as error:
            _say([str(error)])


def _work(drill: DrillSession, part: LessonPart | None, reader: _LineReader) -> None:
    view = drill.view()
    _say([f"{view.mode.capitalize()} mode. {view.mode.summary}", *floor_text.floor(view)])
    _say([*map(floor_text.said, view.transcript), *view.brief.splitlines()])
    _say(['After you ask, bid or offer, say "wait" to hear the crowd. "look" repeats the floor; "help" lists phrases.'])
    note = None
    while not drill.finished:
        due = part.note(viewing.steps_done(drill.history.head)) if part else None
        if due and due is not note:
            note = due
            _say(["", *due.text.splitlines(), ""])
        text = reader.line("say> ")
        if text is None:
            if not reader.quit:
                _take(drill, "done")
            return
        if text.casefold() in ("help", "?"):
            _say([f"{phrase}: {meaning}" for phrase, meaning in step_words.PHRASES])
            _say(["look: Repeat the floor.", "quit: Leave now, and resume later."])
        elif text.casefold() == "look":
            _say(floor_text.floor(drill.view(past=False)))
        else:
            _take(drill, text)


def _take(drill: DrillSession, text: str) -> None:
    try:
        for step in talk.read(text, drill.view(past=False)):
            seen = len(drill.history.journal)
            drill.send(step)
            view = drill.view(past=False)
            if isinstance(step, Hint):
                _say([f"Hint: {view.hints[-1]}"])
                return
            if isinstance(step, Undo):
                _say(["Taken back.", *floor_text.floor(view)])
                return
            heard = drill.heard_after(seen)
            _say(floor_text.said(line) for line in heard if line.tone is not Tone.BREACH)
            if any(line.tone is Tone.NEWS for line in heard):
                _say(floor_text.tickets(view))
            if isinstance(step, Ask) and view.ends:
                _say(floor_text.screens(view, view.current))
            if view.breaches and drill.history.moments[seen + 1].breaches:
                _say(
                    [
                        f'Official: Stop. "{view.stopped}" would be a breach.'
                        if view.stopped
                        else "Official: That is a breach."
                    ]
                )
                _say(line for breach in view.breaches for line in floor_text.ruling(breach))
                if view.can_undo and not view.stopped:
                    _say(['Say "undo" to take it back, or go on.'])
                if view.stopped:
                    return
            elif view.answering:
                _say(["(The crowd is about to answer.)"])
    except (UnreadableError, NotAllowedError) as error:
        _say([str(error)])


def _result(grades: list[Grade]) -> dict[str, object]:
    """The last line for `--json`. Over several parts the score is their mean, and all must pass."""
    return {
        "score": sum(grade.score for grade in grades) // len(grades),
        "passed": all(grade.passed for grade in grades),
        "breaches": [{"step": breach.step, "rule": breach.rule} for grade in grades for breach in grade.breaches],
    }


def _say(lines: Iterable[str]) -> None:
    for line in lines:
        wrap = sys.stdout.isatty() and "\n" not in line
        # A question's paragraphs are kept. They are indented, so that none passes for a line of floorsim's.
        indented = re.sub(r"\n(?=.)", "\n  ", line)
        print(textwrap.fill(line, 100, subsequent_indent="  ") if wrap else indented, flush=True)
