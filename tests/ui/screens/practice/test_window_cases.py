"""The shelf of case files, and a case's closing note in the window's debrief."""

from floorsim.engine import commands as c
from floorsim.generators import topics
from floorsim.sim.journal.entries import Hint
from floorsim.sim.journal.modes import Mode
from floorsim.study import case_results
from floorsim.study.heading import Heading
from floorsim.tasks import registry
from floorsim_ui.screens.places import Place


def work(store, seed, *, well, mode=Mode.PRACTICE, hint=False):
    case = topics.Pick(topics.CASE_FILES[0], 1, seed).situation()
    attempt = store.begin(case, Heading(case.title, mode))
    if hint:
        attempt.runner.send(Hint())
    for step in registry.kind_of(case).solution(case) if well else [c.Finish()]:
        attempt.runner.send(step)
    attempt.conclude()
    return attempt


def test_a_case_is_opened_from_the_shelf_and_its_result_is_shown_there(user):
    user.visit(Place.PRACTICE)
    user.click(user.screen.cases)
    user.click(user.screen.files[topics.CASE_FILES[1]])
    flow = user.window.work
    case = flow.attempt.task
    assert topics.decode(case.code).topic == topics.CASE_FILES[1]
    for step in registry.kind_of(case).solution(case):
        flow.attempt.runner.send(step)
    flow.open_attempt(flow.attempt, flow.task_exit)
    note = user.screen.closing_note
    assert note.isVisible() and "Cited under Rules 16, 922NY and 935NY" in note.rest.text()
    user.click(user.screen.tabs[1])
    assert not note.isVisible()
    user.click(user.screen.onward)
    assert user.screen.files[topics.CASE_FILES[1]].about.text() == "Passed, with 100"
    assert (user.screen.tally.text(), user.screen.start.text()) == ("1 of 13 passed", "Open case file 1")


def test_a_failed_case_has_its_note_and_the_next_drill_has_none(user, store):
    user.window.open_attempt(work(store, 0, well=False))
    assert user.screen.closing_note.isVisible() and "Rule 955NY" in user.screen.closing_note.rest.text()
    drill = store.begin(topics.Pick(topics.named("facilitation"), 1, 0).situation(), Heading("", Mode.PRACTICE))
    drill.runner.send(c.Finish())
    user.window.open_attempt(drill)
    assert not user.screen.closing_note.isVisible()


def test_only_an_unaided_first_try_at_a_draw_counts(store):
    work(store, 0, well=False)
    work(store, 0, well=True)
    work(store, 2, well=True, mode=Mode.LEARN)
    work(store, 2, well=True)
    work(store, 6, well=True, hint=True)
    first, *others = case_results.of(store)
    assert (first.played, first.passed) == (1, False)
    assert not any(each.played for each in others)
    work(store, 4, well=True)
    assert case_results.of(store)[0].words == "Passed, with 100 (1 of 2 passed)"
