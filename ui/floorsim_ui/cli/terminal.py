"""`floorsim play` and `floorsim pit`: the same drills as text, with talk lines from standard input."""

import json
import secrets
import sys
from argparse import Namespace
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

from floorsim.course import lessons
from floorsim.course.lessons import Lesson
from floorsim.files.errors import InputError, in_file
from floorsim.files.spelling import suggest
from floorsim.generators import drill_names, phoned, topics
from floorsim.generators.drills.pit_floors import SCENARIOS
from floorsim.generators.solo_pits import SoloPit
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.realism import Realism
from floorsim.sim.situations.situation import Situation
from floorsim.study import case_results
from floorsim.study.attempts import Attempt
from floorsim.study.heading import Heading, Purpose
from floorsim.study.rating import ear_training
from floorsim.study.rating.skills import EAR_BY_NAME
from floorsim.study.runs import closed_book
from floorsim.study.store import Store
from floorsim.tasks import registry
from floorsim.tasks.runners import Task
from floorsim_ui.cli.dialogue import LineReader, YesOrNo, ask, say
from floorsim_ui.cli.loops import task_loops
from floorsim_ui.cli.streams import one_line


class Draw(NamedTuple):
    """Which drill on a topic to play, and how real any drill is to be."""

    seed: int | None = None
    level: int | None = None
    realism: Realism | None = None
    phone: bool = False

    def dealt(self, situation: Situation) -> Situation:
        return phoned.asked_for(situation) if self.phone else situation

    def posed(self, situation: Situation) -> Task:
        task = registry.posed_by(situation)
        return registry.with_realism(task, self.realism) if self.realism else task


def run(options: Namespace) -> None:
    with closing(Store()) as store:
        if options.list:
            list_lessons(store)
        else:
            draw = Draw(options.seed, options.level, options.realism, options.phone)
            play(store, options.what, options.mode, resume=options.resume, as_json=options.json, draw=draw)


def run_pit(options: Namespace) -> None:
    if options.list:
        say(f"{each.name}: {each.title}. {each.about}" for each in SCENARIOS)
        return
    seed = secrets.randbelow(topics.SEEDS) if options.seed is None else options.seed
    part = SoloPit(options.role, options.scenario or SCENARIOS[0].name, options.minutes).deal(seed)
    with closing(Store()) as store:
        attempt = store.begin(registry.with_realism(part, options.realism), Heading(part.title, Mode.PRACTICE))
        grade = _work(store, attempt, LineReader())
    if options.json:
        print(json.dumps(_result([grade])))


def play(
    store: Store, what: str | None, mode: Mode | None, *, resume: bool, as_json: bool, draw: Draw | None = None
) -> None:
    """Play a lesson, a topic, a code, a file or the interrupted attempt. Raises InputError if there is none such."""
    draw = draw or Draw()
    if what is None and not resume and (interrupted := store.interrupted()):
        reply = _offer_to_resume(interrupted.title)
        if reply is YesOrNo.LEAVE:
            return
        if reply is YesOrNo.YES:
            resume, draw = True, Draw()  # it goes on at its own realism
    attempt = _first_attempt(store, what, mode, resume, draw)
    reader, grades, own = LineReader(), [], store.library.own_lessons()
    while True:
        heading, runner = attempt.heading, attempt.runner
        grades.append(_work(store, attempt, reader))
        if not runner.finished:
            break
        if heading.purpose is Purpose.EAR and what in EAR_BY_NAME and not resume and reader.more("Another?"):
            draw = draw._replace(seed=None if draw.seed is None else draw.seed + 1)
            attempt = _first_attempt(store, what, mode, resume, draw)
            continue
        following = lessons.following(heading.lesson, heading.part, own)
        ended = following is None or following[0].id != heading.lesson
        if ended and (lesson := lessons.find(heading.lesson or "", own)) and lesson.takeaways:
            say(["", "Key points", *(f"- {one_line(point)}" for point in lesson.takeaways)])
        if following is None or ended or not reader.more():
            break
        attempt = store.begin_lesson(*following, mode, draw.realism)
    if as_json:
        print(json.dumps(_result(grades)))


def _work(store: Store, attempt: Attempt, reader: LineReader) -> Grade:
    """Work an attempt until it is finished or the input ends, and explain it if it is finished."""
    heading, own = attempt.heading, store.library.own_lessons()
    attempt.guard = partial(closed_book.check, store)  # an exam may begin in the window meanwhile
    say(["", f"== {one_line(heading.working_title)} =="])
    part = lessons.part_at(heading.lesson, heading.part, own)
    if part and not heading.part and (lesson := lessons.find(heading.lesson or "", own)):
        say([line for card in lesson.deck for line in card.lines()])
    if caution := heading.caution(move_given=False):
        say([caution])
    loop = task_loops.of(attempt.task)
    loop.work(attempt.runner, part, reader)
    grade = attempt.conclude()
    if attempt.runner.finished:
        if heading.title != heading.working_title:
            say([f"That was: {one_line(drill_names.finished(heading.title))}"])
        say(loop.explain(attempt.runner))
        if grade.passed and (caution := heading.caution(move_given=grade.move_given)):
            say([caution])
    else:
        say(["This part is not finished. Every step is saved: floorsim play --resume"])
    return grade


def list_lessons(store: Store) -> None:
    for number, lesson in (*lessons.numbered().items(), *(("Own", each) for each in store.library.own_lessons())):
        passed = f"{len(store.passed_parts(lesson))} of {len(lesson.parts)} parts passed"
        print(f"{number}. {lesson.id}: {one_line(lesson.title)} ({passed})")


def list_cases() -> None:
    with closing(Store()) as store:
        results = case_results.of(store)
    for each in results:
        print(f"{each.topic.name}: {each.topic.cases[0].title}. {each.words}")
    print(f"{case_results.tally(results)}. Next: floorsim play {case_results.next_up(results).topic.name}")


def _first_attempt(store: Store, what: str | None, mode: Mode | None, resume: bool, draw: Draw) -> Attempt:
    """Begin or resume what was asked for. A file comes before a lesson, a topic or a code of the same name."""
    interrupted = store.interrupted()
    if draw.phone and (resume or what is None or what in EAR_BY_NAME):
        raise InputError("--phone", "needs a floor drill's topic, code or file")
    if resume and not interrupted:
        raise InputError("--resume", "there is no interrupted attempt")
    if resume and interrupted and draw.realism not in (None, interrupted.realism):
        raise InputError(
            "--realism", f"the interrupted attempt is at {interrupted.realism.label} realism, and stays so"
        )
    if interrupted and resume:
        return store.open(interrupted.id)
    if what is None:
        lesson = next((each for each in lessons.course() if store.next_part(each) is not None), lessons.course()[0])
        return store.begin_lesson(lesson, store.next_part(lesson) or 0, mode, draw.realism)
    path = Path(what)
    wants_a_topic = draw.seed is not None or draw.level is not None or draw.phone
    topic = topics.find(what)
    if not path.is_file() and (named := lessons.find(what, store.library.own_lessons())):
        if not wants_a_topic:
            return store.begin_lesson(named, 0, mode, draw.realism)
        if topic is None and what not in EAR_BY_NAME:
            raise InputError(what, "is a lesson, and --seed, --level and --phone need a topic: floorsim drill --list")
    seed = secrets.randbelow(topics.SEEDS) if draw.seed is None else draw.seed
    if not path.is_file() and what in EAR_BY_NAME:
        return ear_training.unrated(store, EAR_BY_NAME[what], seed, draw.level, mode or Mode.PRACTICE)
    if not path.is_file() and (pick := topics.choose([topic], seed, draw.level) if topic else topics.asked_for(what)):
        drawn = draw.dealt(pick.situation())
        return store.begin(draw.posed(drawn), Heading(drawn.title, mode or Mode.PRACTICE))
    if not path.exists() and not path.suffix:
        names = (*(each.id for each in lessons.course()), *(each.name for each in topics.EVERY_TOPIC))
        names += tuple(EAR_BY_NAME)
        raise InputError(what, f"is not a file, a lesson, a topic or a drill's code{suggest(what, names)}")
    with in_file(what):
        if shipped := _shipped(path):
            return store.begin_lesson(shipped, 0, mode, draw.realism)
        situation = draw.dealt(situation_file.load(path))
        task = draw.posed(situation)
    return store.begin(task, Heading(registry.title(task, situation.title or path.name), mode or Mode.PRACTICE))


def _shipped(path: Path) -> Lesson | None:
    """The lesson, where the file is one of the course's own."""
    lesson = lessons.find(path.stem)
    try:
        return lesson if lesson and lessons.load(path) == lesson else None
    except InputError:
        return None


def _offer_to_resume(title: str) -> YesOrNo:
    if not sys.stdin.isatty():
        print(f'"{one_line(title)}" was interrupted. To go on with it: floorsim play --resume')
        return YesOrNo.NO
    return ask(f'Resume "{one_line(title)}" where you were?')


def _result(grades: list[Grade]) -> dict[str, object]:
    """The last line for `--json`. Over several parts the score is their mean, and all must pass."""
    return {
        "score": sum(grade.score for grade in grades) // len(grades),
        "passed": all(grade.passed for grade in grades),
        "breaches": [{"step": breach.step, "rule": breach.rule} for grade in grades for breach in grade.breaches],
    }
