from collections import Counter
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from floorsim.course import bank, exam_paper, exam_plan, rulebook, solutions, syllabus
from floorsim.course.exam_plan import ExamPlan
from floorsim.engine.commands import Finish
from floorsim.files.errors import InputError
from floorsim.sim.drill_session import DrillSession, NotAllowedError
from floorsim.study import advice
from floorsim.study.progress import Progress
from floorsim.study.runs import marks, sitting_list, starting
from floorsim.study.runs.sittings import Sitting
from floorsim.study.store import Store
from floorsim.tasks.question.item import AnswerForm
from support.clocks import Machine

BANK, BOOK = bank.shipped(), rulebook.shipped()
POOLS = exam_paper.pools(BANK, BOOK)


@pytest.fixture
def machine():
    return Machine()


@pytest.fixture
def store(machine):
    with closing(Store(clock=machine)) as opened:
        yield opened


def answer(sitting, *positions):
    for position in positions:
        attempt = sitting.attempt(position)
        for step in solutions.steps(attempt.task):
            if isinstance(attempt.runner, DrillSession) or not isinstance(step, Finish):
                attempt.runner.send(step)


@pytest.mark.parametrize("seed", range(5))
def test_the_default_paper_follows_the_weights_and_leaves_out_the_elective_and_open_rules(seed):
    drawn = exam_paper.draw(ExamPlan(), BANK, BOOK, seed)
    entries = [BOOK.entries[each.rule] for each in drawn]
    assert Counter(entry.chapter.id for entry in entries) == {x.id: x.weight for x in syllabus.CHAPTERS if x.weight}
    assert len({each.id for each in drawn}) == 100
    assert all(entry.scored for entry in entries)
    assert sum(each.kind is AnswerForm.FLOOR for each in drawn) <= 10


@given(st.integers(1, 300), st.dictionaries(st.sampled_from(list(POOLS)), st.integers(0, 100)))
def test_any_plan_gets_exactly_its_questions_from_its_chapters_or_is_refused(questions, weights):
    plan, wanted = ExamPlan(questions, weights=weights), [chapter for chapter, weight in weights.items() if weight]
    if sum(len(POOLS[chapter]) for chapter in wanted) < questions:
        with pytest.raises(InputError, match=f"needs {questions}"):
            exam_paper.counts(plan, POOLS)
    else:
        counts = exam_paper.counts(plan, POOLS)
        assert sum(counts.values()) == questions
        assert all(chapter in wanted and count <= len(POOLS[chapter]) for chapter, count in counts.items())


@pytest.mark.parametrize(("right", "score", "passed"), [(14, 70, True), (13, 65, False)])
def test_what_was_answered_is_graded_by_chapter(store, right, score, passed):
    sitting = starting.mock_exam(store, exam_plan.SHORT)
    answer(sitting, *range(right))
    assert (sitting.answered(), Progress(store).cards()) == (set(range(right)), [])
    result = sitting.hand_in()
    assert (result.score, result.passed) == (score, passed)
    assert [sum(each) for each in zip(*marks.by_chapter(marks.of_sitting(sitting)).values(), strict=True)] == [
        right,
        20,
    ]
    assert (Sitting(store, sitting.id).hand_in(), sitting_list.of_trainee(store)[0].score) == (result, score)
    assert Progress(store).readiness().answers == right  # a question never reached says nothing of its rule


@pytest.mark.parametrize(
    ("clock_change", "restart", "minutes_left"), [(0, False, 18), (-600, False, 18), (0, True, 18), (-600, True, 18)]
)
def test_a_crash_loses_no_answer_and_gives_no_time(store, machine, clock_change, restart, minutes_left):
    sitting = starting.mock_exam(store, exam_plan.SHORT)
    machine.wait(minutes=5)
    answer(sitting, 3)
    sitting.change(position=3, flagged=frozenset({1}))
    if restart:
        machine.restart()
    machine.wait(minutes=7)
    machine.set_clock(minutes=clock_change)
    with closing(Store(clock=machine)) as later:
        assert advice.best(later).target == sitting.id
        resumed = Sitting(later, sitting.id)
        assert (resumed.answered(), resumed.place.position, resumed.place.flagged) == ({3}, 3, {1})
        assert resumed.remaining == pytest.approx(60 * minutes_left, abs=0.01)


def test_while_it_runs_setting_the_clock_changes_nothing_and_sleep_counts(store, machine):
    sitting = starting.mock_exam(store, exam_plan.SHORT)
    for hours in (5, -9):
        machine.set_clock(hours=hours)
        sitting.change()
        assert sitting.remaining == pytest.approx(1800, abs=0.01)
    answer(sitting, 0)
    machine.wait(minutes=30)
    with pytest.raises(NotAllowedError, match="Time is up"):
        answer(sitting, 1)
    sitting.hand_in()
    assert [mark.passed for mark in marks.of_sitting(sitting)] == [True] + [False] * 19


def test_a_hand_in_that_was_cut_off_takes_no_more_answers_and_is_finished_later(store):
    sitting = starting.mock_exam(store, exam_plan.SHORT)
    answer(sitting, 0, 1)
    sitting.change(handed_in=True)
    resumed = Sitting(store, sitting_list.to_resume(store).id)
    assert (resumed.over, resumed.hand_in().passes, sitting_list.to_resume(store)) == (True, 2, None)


def test_a_discarded_exam_leaves_no_row_and_an_answer_from_another_copy_forbids_it(store):
    def rows():
        return [store.database.rows(f"SELECT * FROM {table}") for table in ("sittings", "attempts", "journal")]

    starting.mock_exam(store, ExamPlan(5, 10)).discard()
    assert rows() == [[], [], []]
    sitting = starting.mock_exam(store, ExamPlan(5, 10))
    assert sitting.discardable
    answer(Sitting(store, sitting.id), 2)
    with pytest.raises(InputError, match="no longer"):
        sitting.discard()
    assert Sitting(store, sitting.id).answered() == {2}
