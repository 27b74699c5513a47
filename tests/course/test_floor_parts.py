"""The first lessons show part of the floor: all that they need, and nothing that tells an answer."""

from functools import partial
from itertools import pairwise

import pytest
from msgspec import structs

from floorsim.authoring.forms import course_forms, fields
from floorsim.course import floor_parts, lessons, solutions
from floorsim.course.lessons import ActionName, PanelName
from floorsim.files import codec

DRILLS = [part for lesson in lessons.course() for part in lesson.parts if part.drill]
FIRST = DRILLS[0]


def shown(part):
    return {*(f"{x} panel" for x in floor_parts.panels(part)), *floor_parts.actions(part)}


def test_the_first_drill_has_three_panels_and_four_actions():
    assert floor_parts.panels(FIRST) == ["tickets", "crowd", "talk"]
    assert floor_parts.actions(FIRST) == ["ask", "trade", "wait", "finish"]


def test_every_part_shows_what_its_notes_and_its_model_line_need():
    assert {part.drill.title: floor_parts.missing(part) for part in DRILLS if floor_parts.missing(part)} == {}


def test_nothing_is_taken_away_and_an_unaided_drill_shows_just_what_the_last_one_did():
    for before, part in pairwise(DRILLS):
        assert shown(before) <= shown(part), part.drill.title
        assert part.notes or shown(before) == shown(part), part.drill.title


def test_each_panel_is_new_once():
    new = [name for part in DRILLS for name in floor_parts.new_panels(part, ())]
    assert new == ["transcript", "ladder", "book", "away", "chart", "desk"]


def test_in_an_instructors_lesson_a_panel_is_new_beside_the_earlier_parts():
    parts = [structs.replace(FIRST, panels=panels) for panels in ((PanelName.CROWD,), (PanelName.BOOK,))]
    assert [floor_parts.new_panels(part, parts) for part in parts] == [[], ["book"]]


@pytest.mark.parametrize(
    ("lesson", "hidden"),
    [("best-price", ["book", "away", "show", "book"]), ("facilitation", ["book", "away", "disclose", "show", "cross"])],
)
def test_a_part_that_hides_what_it_needs_is_reported(lesson, hidden):
    part = lessons.find(lesson).parts[0]
    bare = structs.replace(part, notes=(), panels=(PanelName.CROWD,), actions=(ActionName.ASK, ActionName.TRADE))
    assert sorted(floor_parts.missing(bare)) == sorted(hidden)
    assert 'which "panels" leaves out' in str(solutions.trouble(bare))


def test_the_editors_form_keeps_a_parts_panels_and_actions():
    form = partial(course_forms.lesson, course_forms.Offers({}, {}, {}))
    draft = fields.to_draft(form, codec.write(lessons.find("ticket")))
    draft["parts"][0]["panels"].append({"value": "ladder"})
    part = codec.read(fields.to_table(form, draft), lessons.Lesson).parts[0]
    assert (part.panels, part.actions) == (("tickets", "crowd", "ladder"), ("ask", "trade"))
