"""How an ear test is worked and explained in the terminal."""

import shutil
import sys
from collections.abc import Iterable

from floorsim.course.lessons import LessonPart
from floorsim.engine.commands import Finish
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Answer, Hint
from floorsim.tasks.ear.listening import HEARD_OUT, LISTEN, EarView, Listening
from floorsim.tasks.ear.scene import EarDrill
from floorsim_ui.cli.dialogue import LineReader, say
from floorsim_ui.cli.streams import one_line
from floorsim_ui.plain_text import ear_text


def work(test: Listening, part: LessonPart | None, reader: LineReader) -> None:
    """Play the scene, unless it was heard to its end before the trainee left, and ask for each blank in turn."""
    say(note.text for note in (part.notes if part else ()))
    before = test.view()
    test.send(LISTEN)
    view = test.view()
    say([view.brief])
    if before.unheard:
        say([ear_text.BROKEN_OFF])
        test.send(Hint())
    if before.unheard or not (before.begun and view.seconds):
        _play(view)
        test.send(HEARD_OUT)
        view = test.view()
    if view.drill is EarDrill.FIRST:
        say([ear_text.crowd(view)])
    say([view.question, *(['Say "again" for a replay, which counts as a hint.'] if view.can_replay else [])])
    while blank := next((each for each in view.blanks if not test.answers[each.key]), None):
        if (text := reader.line(f"{blank.label.lower()}> ")) is None:
            return
        try:
            if text.casefold() in ("again", "hint"):
                test.send(Hint())
                _play(view)
            else:
                test.send(Answer(text, blank.key))
        except NotAllowedError as error:
            say([one_line(error)])
    test.send(Finish())


def explain(test: Listening) -> Iterable[str]:
    result = test.view().result
    return [result.grade.parts[0].notes[0], *ear_text.worked(result)] if result else ()


def _play(view: EarView) -> None:
    """At a terminal each line stays until Enter, and then scrolls out of sight, since no control code is printed."""
    if not (view.seconds and sys.stdin.isatty() and sys.stdout.isatty()):
        say(ear_text.scene(view))
        return
    say(["Press Enter after each line, and keep it in your head."])
    for line in ear_text.scene(view):
        print(one_line(line), end=" ", flush=True)
        sys.stdin.readline()
        print("\n" * shutil.get_terminal_size().lines, flush=True)
