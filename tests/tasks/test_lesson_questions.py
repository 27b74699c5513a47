"""A lesson's questions as floorsim 0.1 stored them. It wrote the export, in which one answer was never graded."""

from contextlib import closing

import pytest

from floorsim.course import lessons
from floorsim.records.gradebook import regrading
from floorsim.records.transfer import export_import
from floorsim.study.store import Store
from floorsim.tasks import registry
from floorsim.tasks.question.item import Item
from support.clocks import Machine
from support.data_folders import FIXTURES

SCORES = {
    "ticket": 100,
    "priority": 0,
    "specialist": 0,
    "customer-cross": None,
    "regular-cross": 100,
    "facilitation": 0,
}


@pytest.fixture
def store(home):
    export_import.import_file(home, FIXTURES / "lesson-questions.floorsim-export", Machine())
    with closing(Store()) as kept:
        yield kept


def test_each_opens_as_a_finished_item_with_the_grade_that_it_had(store):
    rows = store.database.rows("SELECT id, lesson, score FROM attempts")
    assert {lesson: score for _, lesson, score in rows} == SCORES
    for name, _, score in rows:
        attempt = store.open(name)
        assert isinstance(attempt.task, Item)
        assert attempt.runner.view().exhibit.tickets
        grade = attempt.conclude()
        assert (attempt.runner.finished, grade.score, grade.passed) == (True, score or 0, score == 100)
    assert [(x.error, x.changed) for x in regrading.replay_all(store.database)] == [("", False)] * len(SCORES)


def test_each_keeps_its_text_and_its_digests_and_still_has_its_place_in_its_lesson(store):
    query = "SELECT id, lesson, part, kind, content, fingerprint FROM attempts WHERE score IS NOT NULL"
    rows = store.database.rows(query)
    assert len(rows) == 5
    for name, lesson, part, kind, content, fingerprint in rows:
        task = store.open(name).task
        assert (registry.pack(task), lessons.part_at(lesson, part).label) == ((kind, content), "Question")
        assert registry.digest(task) == registry.fingerprint(task) == fingerprint
