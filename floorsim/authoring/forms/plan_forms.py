"""The form for a class plan."""

from collections.abc import Iterator
from functools import cache, partial

from floorsim.authoring.forms import card_forms, course_forms
from floorsim.authoring.forms.course_forms import Offers
from floorsim.authoring.forms.entry_kinds import name_choices, price, whole
from floorsim.authoring.forms.fields import Choice, Copy, Field, Group, Record, RowList, Text, YesNo, to_table
from floorsim.authoring.forms.situation_form import REALISMS
from floorsim.class_plans import plan_file, steps
from floorsim.course import outline
from floorsim.files.errors import InputError
from floorsim.generators import topics
from floorsim.generators.drills.pit_floors import SCENARIOS
from floorsim.pit.setup import ANSWER_SECONDS
from floorsim.sim.journal.modes import Mode

_STEPS = {
    "card": "Show a card",
    "question": "Ask a question",
    "drill": "Set a drill",
    "inject": "Inject into the drill",
    "pit": "Open a pit",
    "reveal": "Show the answers",
}
_CARDS = {"lesson": "One of floorsim's lessons", "copy": "One of my lessons", "own": "What I write here"}
_ARRIVALS = {"customer": "A book Customer", "away": "An away market"}
_TICKS = {"0": "At the best price", "1": "One tick better", "2": "Two ticks better"}
_FLOORS = {
    "scenario": "A scenario",
    "topic": "A generated drill",
    "drill": "One of my drills",
    "code": "A drill's code",
}
_DIFFERENT = YesNo("different", "Different numbers for each trainee")


def plan(offers: Offers, _: Record) -> Iterator[Field]:
    yield Text("title", "Title", required=True)
    yield Text("summary", "In brief", "shown when you choose a plan", lines=2)
    form, line = partial(step, offers), partial(_summary, offers)
    yield RowList("steps", "Steps", "step", form, {"do": "card", "_card": "lesson"}, line, required=True)


def step(offers: Offers, record: Record) -> Iterator[Field]:
    yield Choice("do", "This step will", _STEPS, required=True)
    match record.get("do"):
        case "card":
            yield from _card(offers, record)
        case "question":
            yield from course_forms.exercise(offers, record, "ask")
            yield _DIFFERENT
        case "drill":
            yield from course_forms.exercise(offers, record)
            yield whole("count", "How many", "1")
            yield Choice("mode", "Mode", course_forms.MODES, Mode.PRACTICE.value)
            yield Choice("realism", "Realism", REALISMS, "coached")
            yield _DIFFERENT
        case "inject":
            yield from _injection(record)
        case "pit":
            yield Group("pit", "The pit", partial(_pit, offers), required=True)
    yield whole("minutes", "Minutes", "to pace you")
    yield Text("title", "Call it", "its usual name")
    yield Text("notes", "Your notes", "Only you see these.", lines=4)


def _card(offers: Offers, record: Record) -> Iterator[Field]:
    yield Choice("_card", "From", _CARDS, "own" if "own" in record else "lesson")
    match record.get("_card", "lesson"):
        case "own":
            yield Group("own", "The card", partial(card_forms.card, course_forms.shown_floor), required=True)
        case "copy":
            yield Copy("own", "Card", offers.copies["card"], course_forms.copy_title, required=True)
        case _:
            yield Choice("lesson", "Lesson", _lesson_titles(), required=True)
            if record.get("lesson") in _lesson_titles():
                yield Choice(
                    "card", "Card", {title: title for title in steps.cards_of(record["lesson"])}, required=True
                )


def _injection(record: Record) -> Iterator[Field]:
    yield Choice("who", "What arrives", _ARRIVALS, required=True)
    yield Choice("side", "Side", {"buy": "A bid", "sell": "An offer"}, required=True)
    yield whole("size", "Contracts", required=True)
    yield price("price", "Price", "by each floor's market")
    if "price" not in record:
        yield Choice("better", "Priced", _TICKS, "0")
    yield YesNo("announce", "Announce it on the projector")


def _pit(offers: Offers, record: Record) -> Iterator[Field]:
    usual = next((key for key in _FLOORS if key in record), "scenario")
    yield Choice("_floor", "Its floor", _FLOORS, usual)
    match record.get("_floor", usual):
        case "scenario":
            yield Choice("scenario", "Scenario", {each.name: each.title for each in SCENARIOS}, required=True)
            yield whole("minutes", "Bell after", "6 minutes")
        case "topic":
            yield Choice("topic", "Topic", {x.name: x.title for x in topics.TOPICS if not x.puzzle}, required=True)
            yield Choice("level", "Level", name_choices(map(str, topics.LEVELS), "Any"))
        case "drill":
            yield Copy("drill", "Drill", offers.copies["drill"], course_forms.copy_title, required=True)
        case _:
            yield Text("code", "Code", "as in a drill's title", check=topics.asked_for, required=True)
    yield whole("people", "Most in a pit", "12")
    yield Choice("realism", "Realism", REALISMS, "coached")
    yield Choice("mode", "Breaches", {"practice": "Are called at once", "exam": "Are kept for the debrief"}, "practice")
    yield whole("answer_seconds", "Time to answer", f"{ANSWER_SECONDS} seconds", rare=True)


@cache
def _lesson_titles() -> dict[str, str]:
    return {each.id: f"{outline.place(each)} {each.title}" for each in outline.shipped().values()}


def _summary(offers: Offers, record: Record) -> str:
    try:
        read = plan_file.read_step(to_table(partial(step, offers), record))
        return f"{read.noun}: {read.name or 'not chosen yet'}"
    except InputError:
        return f"{_STEPS.get(str(record.get('do')), 'A step')}: not finished yet"
