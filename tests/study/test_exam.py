from collections import Counter
from contextlib import closing

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from floorsim.course import rulebook, solutions, syllabus
from floorsim.course.exams import exam_paper, exam_plan
from floorsim.course.exams.exam_plan import ExamPlan
from floorsim.course.questions import bank
from floorsim.engine.commands import Finish
from floorsim.files.errors import InputError
from floorsim.sim.drill_session import DrillSession, NotAllowedError
from floorsim.sim.journal.entries import Answer
from floorsim.study import advice
from floorsim.study.progress import Progress
from floorsim.study.runs import marks, sitting_list, starting
from floorsim.study.runs.sittings import Sitting
from floorsim.study.store import Store
from floorsim.tasks.question.item import AnswerForm, Item
from support.clocks import Machine

BANK, BOOK = bank.shipped(), rulebook.shipped()
EVERY_SOURCE = ExamPlan(other_sources=exam_plan.OTHER_SOURCES)
POOLS = exam_paper.pools(EVERY_SOURCE, BANK, BOOK)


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
def test_a_paper_from_every_document_follows_the_weights_and_leaves_out_the_elective_and_open_rules(seed):
    drawn = exam_paper.draw(EVERY_SOURCE, BANK, BOOK, seed)
    entries = [BOOK.entries[each.rule] for each in drawn]
    assert Counter(entry.chapter.id for entry in entries) == {x.id: x.weight for x in syllabus.CHAPTERS if x.weight}
    assert len({each.id for each in drawn}) == 100
    assert all(entry.scored for entry in entries)
    assert sum(each.kind is AnswerForm.FLOOR for each in drawn) <= 10


@pytest.mark.parametrize("plan", [exam_plan.FULL, exam_plan.SHORT], ids=["full", "short"])
def test_the_default_paper_asks_only_the_manual_and_shares_out_the_weight_of_the_other_chapters(plan):
    weights = {each.id: each.weight for each in syllabus.CHAPTERS if each.in_manual}
    for seed in range(60):
        drawn = exam_paper.draw(plan, BANK, BOOK, seed)
        asked = Counter(BOOK.entries[each.rule].chapter.id for each in drawn)
        assert ({each.source for each in drawn}, len({each.id for each in drawn})) == ({"manual"}, plan.questions)
        assert set(asked) <= set(weights)
        assert all(abs(asked[x] - plan.questions * weights[x] / sum(weights.values())) < 1.5 for x in weights)
        assert sum(each.kind is AnswerForm.FLOOR for each in drawn) <= plan.questions // 10


def test_the_chapters_in_the_manual_are_those_that_the_default_paper_can_ask():
    pools = exam_paper.pools(ExamPlan(), BANK, BOOK)
    asked = [name for name, pool in pools.items() if pool and ExamPlan().weights[name]]
    assert asked == [each.id for each in syllabus.CHAPTERS if each.in_manual]


def test_a_brokers_day_is_examined_only_if_it_is_given_a_weight():
    assert questions_on_the_day(EVERY_SOURCE) == 0
    weighted = ExamPlan(weights=EVERY_SOURCE.weights | {"day": 5}, other_sources=exam_plan.OTHER_SOURCES)
    assert questions_on_the_day(weighted) == 5


def questions_on_the_day(plan):
    return exam_paper.counts(plan, exam_paper.pools(plan, BANK, BOOK)).get("day", 0)


def test_a_generated_task_from_the_manual_turns_on_no_rule_from_elsewhere():
    """The rule of legal width is cited to the opening notice, and the manual has its table too."""
    cited = set()
    for template in BANK.values():
        if template.topic and template.source == "manual":
            for seed in range(3):
                runner = solutions.solved(template.pose(seed))
                if template.kind is AnswerForm.TABLE:
                    cited |= {slide.ruling.rule.id for slide in runner.view().result.slides if slide.ruling}
                else:
                    events = (event for moment in runner.history.head.line() for event in moment.events)
                    cited |= {event.ruling.rule.id for event in events if getattr(event, "ruling", None)}
    assert len(cited) > 20
    assert {rule for rule in cited if "Floor Broker Manual" not in BOOK.entries[rule].source} == {"legal-width"}


def test_another_document_is_asked_only_when_it_is_included():
    plan = ExamPlan(other_sources=(syllabus.SourceDocument.OPRA_GUIDELINES,))
    assert {each.source for each in exam_paper.draw(plan, BANK, BOOK, 1)} == {"manual", "opra-guidelines"}
    with pytest.raises(InputError, match="have 0 questions"):
        exam_paper.draw(ExamPlan(5, weights={"opra": 1}), BANK, BOOK, 1)


def test_a_full_mock_that_was_stored_with_no_documents_named_is_still_a_full_mock():
    weights = {"basics": 4, "outcry": 10, "crosses": 18, "broker": 14, "complex": 8, "electronic": 12, "opra": 3}
    weights |= {"order-types": 8, "making": 9, "opening": 5, "errors": 6, "permits": 3, "equities": 0}
    stored = {"questions": 100, "minutes": 150, "pass_mark": 75, "weights": weights}
    plans = [stored, stored | {"other_sources": ["general"]}, stored | {"minutes": 151}, stored | {"weights": {}}]
    assert [msgspec.convert(each, ExamPlan).is_full for each in plans] == [True, True, False, False]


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


def test_text_that_is_no_number_does_not_count_as_an_answer(store):
    sitting = starting.mock_exam(store, exam_plan.FULL)
    tasks = (sitting.attempt(position).task for position in range(len(sitting)))
    position = next(n for n, task in enumerate(tasks) if isinstance(task, Item) and task.cells)
    for text, answered in (("lots", set()), ("12", {position}), ("?", set())):
        sitting.attempt(position).runner.send(Answer(text, "1"))
        assert sitting.answered() == answered
