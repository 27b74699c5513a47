"""What completes a lesson's unaided part, and what does not."""

import pytest

from floorsim.course import lessons, solutions
from floorsim.records.gradebook import book
from floorsim.sim.journal.entries import Hint
from floorsim.sim.journal.modes import Mode
from floorsim.study import lesson_progress
from floorsim.study.heading import MOVE_IS_NEXT
from floorsim.study.plan import today
from floorsim.study.plan.items import Activity
from support.studying import deal, work

LESSON = lessons.find("ticket")
GUIDED, QUESTION, UNAIDED = 0, 1, 2


def hinted(store, part, *, to_the_move):
    """Passes a part after every hint on the first step, or after all but the last."""
    attempt = store.begin_lesson(LESSON, part)
    attempt.runner.send(Hint())
    while not attempt.runner.view().move_is_next:
        attempt.runner.send(Hint())
    assert not any(hint.startswith("Say ") for hint in attempt.runner.view().hints)
    if to_the_move:
        attempt.runner.send(Hint())
        assert attempt.runner.view().hints[-1].startswith('Say "')
    assert work(attempt).passed
    return attempt


def test_a_pass_with_the_move_given_completes_nothing_and_the_next_go_has_new_numbers(store):
    first = hinted(store, UNAIDED, to_the_move=True)
    assert (store.passed_parts(LESSON), store.missed_parts(LESSON)) == (set(), set())
    assert str(lesson_progress.parts(store, LESSON)[UNAIDED]) == "Not passed yet"
    listed = next(each for each in today.read(store).entries if each.item.activity is Activity.LESSON)
    assert listed.left == listed.item.count
    assert (store.recent(1)[0].hints, store.recent(1)[0].aided) == (first.conclude().hints, True)
    assert [task.aided for task in book.record(store).tasks] == [True]
    second = store.begin_lesson(LESSON, UNAIDED)
    assert second.task != first.task
    work(second)
    assert store.passed_parts(LESSON) == {UNAIDED}


@pytest.mark.parametrize(("part", "to_the_move"), [(UNAIDED, False), (GUIDED, True)])
def test_a_nudge_and_a_rule_are_free_and_so_is_every_hint_of_a_walkthrough(store, part, to_the_move):
    hinted(store, part, to_the_move=to_the_move)
    assert store.passed_parts(LESSON) == {part}


@pytest.mark.parametrize(("part", "counts"), [(GUIDED, True), (QUESTION, False), (UNAIDED, False)])
def test_learn_mode_completes_only_a_walkthrough(store, part, counts):
    assert work(store.begin_lesson(LESSON, part, Mode.LEARN)).passed
    assert store.passed_parts(LESSON) == ({part} if counts else set())


def test_a_part_that_an_earlier_release_graded_stays_completed(store):
    hinted(store, UNAIDED, to_the_move=True)
    work(store.begin_lesson(LESSON, QUESTION, Mode.LEARN))
    with store.database.writing() as connection:  # as that release stored them
        connection.execute("UPDATE attempts SET grade = json_remove(grade, '$.move_given'), purpose = ''")
    assert store.passed_parts(LESSON) == {QUESTION, UNAIDED}


def test_the_terminal_warns_before_the_move_and_says_afterwards_that_it_did_not_count(store, run):
    attempt = store.begin_lesson(LESSON, UNAIDED)
    attempt.runner.send(solutions.steps(attempt.task)[0])
    lines = ["wait", "hint", "hint", "hint", "buy 'em", "buy 'em", "done", "quit"]
    printed = run("play", "--resume", lines=lines)[1]
    assert printed.index(MOVE_IS_NEXT) < printed.index('Hint: Say "') < printed.index("A hint gave the move")
    assert store.passed_parts(LESSON) == set()


def test_an_unfinished_rated_drill_is_still_offered_after_other_work(store):
    rated = deal(store)
    rated.runner.send(solutions.steps(rated.task)[0])
    work(store.begin_lesson(LESSON, UNAIDED))
    assert store.interrupted().id == rated.id
    store.set_aside(rated.id)
    assert store.interrupted() is None
