"""The things that an instructor can write. Each has a form, and a way to read and check a draft."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Literal, NamedTuple

from msgspec import structs

from floorsim.authoring import rehearsal
from floorsim.authoring.forms import course_forms, faults, fields, plan_forms, situation_form
from floorsim.authoring.forms.course_forms import Offers
from floorsim.authoring.forms.faults import FieldFault
from floorsim.authoring.forms.fields import Choice, Field, Form, Record, Text
from floorsim.authoring.rehearsal import LINE, MINE
from floorsim.class_plans import plan_file
from floorsim.class_plans.plan_file import ClassPlan
from floorsim.course import content_check, lessons, playlist, rulebook
from floorsim.course.lessons import Lesson
from floorsim.course.playlist import Playlist
from floorsim.course.questions import bank
from floorsim.course.questions.bank import Template
from floorsim.files import codec
from floorsim.files.errors import InputError
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Situation

Written = Situation | Template | Lesson | Playlist | ClassPlan
_DRAWS = 6  # seeds with which a question that varies is tried


class CheckedDraft(NamedTuple):
    """The item that a draft comes to, and its faults. The item is None if any fault is more than advice."""

    item: Written | None
    faults: list[FieldFault]


@dataclass(frozen=True)
class Subject:
    """One kind of thing to write: a drill, a question, a lesson, a playlist or a class plan."""

    noun: Literal["drill", "question", "lesson", "playlist", "plan"]
    form: Form
    fresh: Record  # the draft of a new one
    read: Callable[[Record], tuple[Written, list[InputError]]]  # the item and advice on it; raises InputError

    def to_draft(self, item: Written) -> Record:
        """Turn a saved item into a draft to edit."""
        table = codec.write(item)
        if isinstance(item, Situation) and item.model and _cued_by_its_line(item):
            table.pop("cues", None)  # so that a changed step changes its cue, and does not add a second
        if isinstance(item, Situation) and item.model:
            table |= {"steps": [step for step in table.pop("model") if step["do"] != "finish"], LINE: MINE}
        if isinstance(item, Situation) and not times_matter(item):  # so that steps can be moved
            table["steps"] = [{k: v for k, v in step.items() if k != "at"} for step in table.get("steps", ())]
        return fields.to_draft(self.form, table)

    def check(self, draft: Record) -> CheckedDraft:
        """Read a draft, and place each of its faults at its field."""
        if found := list(faults.typing_faults(self.form, draft)):
            return CheckedDraft(None, found)
        try:
            item, advice = self.read(fields.to_table(self.form, draft))
        except InputError as error:
            return CheckedDraft(None, [faults.locate(self.form, draft, error)])
        return CheckedDraft(item, [faults.locate(self.form, draft, each, advice=True) for each in advice])


def _cued_by_its_line(drill: Situation) -> bool:
    """Whether a drill's cues are just those that its model line would give."""
    return rehearsal.drill_of(structs.replace(drill, cues=(), steps=drill.model)).cues == drill.cues


def times_matter(situation: Situation) -> bool:
    by_clock = any(cue.on == "time" for cue in situation.cues) or situation.volatility or situation.minutes
    return bool(by_clock or situation.risk or any(step.at for step in situation.steps))


def subjects(offers: Offers) -> dict[str, Subject]:
    question: Record = {"kind": "choice", "options": [{"right": True}, {}], "items": [{}, {}], "rows": [{}]}
    made = (
        Subject("drill", _drill_form, _NEW_DRILL, _read_drill),
        Subject("question", course_forms.question, question, _read_question),
        Subject("lesson", partial(course_forms.lesson, offers), {}, partial(_read_lesson, offers)),
        Subject("playlist", partial(course_forms.playlist, offers), {}, _read_playlist),
        Subject("plan", partial(plan_forms.plan, offers), {}, _read_plan),
    )
    return {subject.noun: subject for subject in made}


_NEW_DRILL: Record = {
    "tickets": [{"id": "T1", "side": "buy", "size": 100, "limit": Decimal("2.10")}],
    "crowd": [{"id": "M1"}, {"id": "M2"}],
}


def _drill_form(floor: Record) -> Iterator[Field]:
    yield Text("title", "Title", "the trainee will see it")
    yield Text("brief", "Brief", "what the trainee is told first")
    if floor.get("tickets") and floor.get("venue") != "nyse-equities":
        yield Choice(LINE, "Model line", {"solver": "The solver's", MINE: "Mine, as I play it"}, "solver")
    yield from situation_form.situation(floor)


def _read_drill(table: Record) -> tuple[Written, list[InputError]]:
    return situation_file.checked(codec.read(table, Situation)), []


def _read_question(table: Record) -> tuple[Written, list[InputError]]:
    template = bank.checked(codec.read({"id": "own"} | table, Template))
    try:
        for seed in range(_DRAWS if template.varies else 1):
            template.pose(seed)
    except InputError as error:
        if not template.varies and bank.NO_FAIR_NUMBERS in error.place:  # no numbers were drawn
            error.place.remove(bank.NO_FAIR_NUMBERS)
        raise
    return template, list(content_check.question_problems(template, rulebook.shipped()))


def _read_lesson(offers: Offers, table: Record) -> tuple[Written, list[InputError]]:
    lesson = lessons.checked(codec.read({"id": "own"} | table, Lesson))
    problems = list(content_check.lesson_problems(lesson, rulebook.shipped(), offers.askable))
    for problem in problems:
        if isinstance(problem, content_check.UnknownQuestionError):
            raise problem
    return lesson, problems


def _read_plan(table: Record) -> tuple[Written, list[InputError]]:
    return plan_file.checked(codec.read(table, ClassPlan)), []


def _read_playlist(table: Record) -> tuple[Written, list[InputError]]:
    return playlist.checked(codec.read(table, Playlist)), []
