"""The forms for a question, a lesson and a playlist."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

from floorsim.authoring.forms import card_forms
from floorsim.authoring.forms.entry_kinds import drawn, enum_choices, name_choices, number, price, truth, whole
from floorsim.authoring.forms.fields import (
    Choice,
    Copy,
    Field,
    Form,
    Group,
    Hidden,
    Record,
    RowList,
    Shape,
    Text,
    YesNo,
    rows,
)
from floorsim.authoring.forms.situation_form import REALISMS, situation
from floorsim.class_plans.steps import question_title
from floorsim.course import rulebook
from floorsim.course.cards import LessonCard
from floorsim.course.lessons import ActionName, PanelName
from floorsim.course.questions.bank import Template
from floorsim.course.syllabus import SourceDocument
from floorsim.files import codec
from floorsim.generators import topics
from floorsim.generators.drills.pit_floors import SCENARIOS
from floorsim.pit.places import PitRole
from floorsim.pit.setup import SOLO_MINUTES
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.situation import Situation
from floorsim.tasks import registry

KINDS = {
    "choice": "Choose one",
    "several": "Choose several",
    "number": "A number",
    "order": "Put in order",
    "table": "A table of numbers",
    "floor": "A generated floor drill",
}
MODES = {
    "learn": "Learn: guided, with free undo",
    "practice": "Practice: breaches are called",
    "exam": "Exam: no help",
}
_UNTIL = {
    "": "The end",
    "ask": "The trainee asks for a market",
    "official": "The trainee tells the Official, and waits",
    "wait": "The crowd has finished",
    "disclose": "The trainee discloses",
    "show": "The trainee bids or offers",
    "trade": "The trainee trades",
    "cross": "The trainee crosses",
    "book": "The trainee books",
    "rebook": "The trainee replaces an order",
    "pick-up": "The trainee answers the telephone",
    "give-market": "The trainee gives a client a market",
    "query": "The trainee asks the client",
    "write": "The trainee writes a ticket",
    "read-back": "The trainee reads a ticket back",
    "record": "The trainee records a ticket",
    "tell-announced": "The trainee says that it is announced",
    "tell-fill": "The trainee gives a client his fill",
    "report": "The trainee reports a trade",
    "ring-round": "The trainee rings round",
    "mark-solicited": "The trainee marks a ticket solicited",
    "move-to-error": "The trainee uses the error account",
}
_PARTS = {
    "drill": "One of my floor drills",
    "puzzle": "One of my puzzles",
    "ask": "A question, mine or floorsim's",
    "question": "A number to work out beside a floor",
}
_IN_A_PIT = {"pit": "A part in a pit, among bots"}
_EXERCISES = {
    "topic": "A generated drill on a topic",
    "drill": "One of my drills",
    "question": "One of my questions",
    "ask": "One of floorsim's questions",
    "code": "A drill by its code",
}
_AS_WRITTEN = "The task that is written in the file"
TOPIC_TITLES = {topic.name: topic.title for topic in topics.EVERY_TOPIC}
_LONGEST_LABEL = 110


@dataclass(frozen=True)
class Offers:
    """What a lesson or a playlist can be made of: the instructor's drills and questions, and floorsim's questions."""

    drills: Mapping[str, Situation]
    questions: Mapping[str, Template]
    shipped: Mapping[str, Template]
    cards: tuple[LessonCard, ...] = ()  # of the instructor's lessons

    @cached_property
    def askable(self) -> dict[str, Template]:
        """Every question that a lesson may ask, by id."""
        return {**self.questions, **self.shipped}

    @cached_property
    def labels(self) -> dict[str, str]:
        """A line for each of those questions, by id."""
        return {
            name: f"{question_title(each) if name in self.shipped else 'Mine'}: {_one_line(each.prompt or each.topic)}"
            for name, each in self.askable.items()
        }

    @cached_property
    def copies(self) -> dict[str, list[Record]]:
        """The library's items as tables: "floor" and "puzzle" for a lesson, "drill" and "question" for a playlist."""
        posed = [registry.posed_by(each) for each in self.drills.values()]
        kinds = registry.kinds().items()
        return {
            **{name: [codec.write(each) for each in posed if registry.kind_of(each) is kind] for name, kind in kinds},
            "drill": [codec.write(each) for each in self.drills.values()],
            "question": [codec.write(each) for each in self.questions.values()],
            "card": [codec.write(each) for each in self.cards],
        }


def question(record: Record) -> Iterator[Field]:
    kind = record.get("kind", "choice")
    yield Hidden("id")
    yield Choice("kind", "Kind", KINDS, required=True)
    if kind == "table":
        sources = {"rows": "My own rows", "topic": "A generated puzzle"}
        yield Choice("_source", "Made of", sources, "topic" if "topic" in record else "rows")
    tip = "Answers count toward mastery of this rule"
    rule = Choice("rule", "The rule it tests", {"": "None"} | _rule_titles(), tip=tip)
    source = Choice("source", "Its answer is in", enum_choices(SourceDocument, "Not stated"))
    if kind == "floor" or (kind == "table" and record.get("_source") == "topic"):
        among = {each.name: each.title for each in topics.TOPICS if bool(each.ideas) == (kind == "floor")}
        yield Choice("topic", "Topic", among, required=True)
        topic = topics.find(str(record.get("topic", "")))
        ideas = {name: name.replace("-", " ").capitalize() for name in (topics.ideas_of(topic) if topic else ())}
        yield _value_list("ideas", "Only these ideas", "idea", Choice("value", "Idea", ideas, required=True))
        yield from (rule, source, Hidden("prompt"), Hidden("explanation"))
        return
    yield Text("prompt", "The question", lines=3, required=True)
    if kind == "number":
        yield from _answer()
        yield Text("unit", "Unit", "contracts, dollars")
    elif kind == "order":
        yield _value_list("items", "Items, in their right order", "item", Text("value", "Item", required=True))
    elif kind == "table":
        yield RowList("rows", "Rows", "row", _row, required=True)
    else:
        varies = any(record.get(key) for key in ("draw", "cases", "floor"))
        yield RowList("options", "Options, which are shuffled", "option", partial(_option, varies), required=True)
    yield Text("explanation", "Explanation", "shown after the answer", lines=3, required=True)
    yield from (rule, source)
    yield from _variation(record)


def _answer() -> Iterator[Field]:
    yield number("answer", "The answer", "a number", required=True)
    yield RowList("traps", "Wrong answers to explain", "trap", _trap)


def _row(_: Record) -> Iterator[Field]:
    yield Text("label", "Label", required=True)
    yield from (replace(each, rare=each.key == "traps") for each in _answer())


def _trap(_: Record) -> Iterator[Field]:
    yield number("answer", "If the answer is", required=True)
    yield Text("why", "Then say", required=True)


def _option(varies: bool, record: Record) -> Iterator[Field]:
    yield Text("text", "Option", required=True)
    if varies or not isinstance(record.get("right", False), bool):
        yield truth("right", "Right?", "no; or yes; or a formula")
    else:
        yield YesNo("right", "This one is right")
    if record.get("right") is not True or "why" in record:
        yield Text("why", "Why it is wrong")


def _variation(record: Record) -> Iterator[Field]:
    """The fields that make a question vary, and the market that it is about."""
    tip = "Write {size} in any text, and use size in an answer, such as forty(size)."
    value: Field = drawn("value", "Drawn from", "10 to 50 by 5; or 10, 15, 20", required=True)
    yield _pair_list("draw", "Numbers that change each time", "number", value, tip)
    yield _pair_list("let", "Numbers worked out from those", "formula", number("value", "Formula", required=True))
    value = Text("value", "Only if", required=True)
    yield _value_list("when", "Conditions on the numbers", "condition", value, rare=True)
    names_in_case = _pair_list("value", "Names", "name", number("value", "Stands for", "nothing"))
    value = replace(names_in_case, required=True, rare=False)
    yield _value_list("cases", "Cases: words that go together", "case", value, rare=True)
    cases = [each.get("value") for each in rows(record, "cases")]
    names = [row.get("name") for case in cases for row in rows({"names": case}, "names")]
    names += [row.get("name") for key in ("draw", "let") for row in rows(record, key)]
    form = partial(_templated, shown_floor, name_choices(f"{{{name}}}" for name in names if name))
    yield Group("floor", "A market to ask about", form, rare=True)
    if "floor" in record:
        yield YesNo("shown", "Show the market", True)


def shown_floor(floor: Record) -> Iterator[Field]:
    yield from situation(floor)
    yield from map(Hidden, ("title", "brief", "format"))


def _templated(form: Form, names: dict[str, str], record: Record) -> Iterator[Field]:
    """A form with the question's {names} added to every choice, at any depth."""
    for each in form(record):
        if isinstance(each, Choice):
            yield replace(each, choices={**each.choices, **names})
        elif isinstance(each, RowList | Group):
            yield replace(each, form=partial(_templated, each.form, names))
        else:
            yield each


def lesson(offers: Offers, record: Record) -> Iterator[Field]:
    yield from map(Hidden, ("id", "order"))
    yield Text("title", "Title", required=True)
    yield Text("summary", "In one line", "for the course map", required=True)
    yield card_forms.cards(shown_floor)
    plain = 'A blank line starts a paragraph. Lines that begin "- " are a list.'
    yield Text("reading", "A plain reading", plain, lines=5, rare=True)
    yield Text("why", "Why the rule exists", lines=2, rare=True)
    fresh: Record = {"_kind": "drill" if offers.copies["floor"] else "ask", "ask": [{}]}
    tip = "Progress is kept by a part's position, so add new parts at the end."
    form, line = partial(_part, offers), partial(task_summary, offers)
    yield RowList("parts", "Parts", "part", form, fresh, line, tip=tip, required=True)
    yield _value_list("takeaways", "Key points, for its summary", "point", Text("value", "Point", required=True))
    yield _value_list("rules", "Rules it teaches", "rule", Choice("value", "Rule", _rule_titles(), required=True))


def _part(offers: Offers, record: Record) -> Iterator[Field]:
    yield _task_choice(_PARTS | _IN_A_PIT, record, "ask")
    match record.get("_kind"):
        case "task":
            yield Hidden("task")
        case "pit":
            yield Group("pit", "The pit", _solo_pit, required=True)
        case "drill":
            yield Copy("drill", "Drill", offers.copies["floor"], copy_title, required=True)
        case "puzzle":
            yield Copy("puzzle", "Puzzle", offers.copies["puzzle"], copy_title, required=True)
        case "question":
            yield Group("question", "The question", _worked_number, required=True)
        case _:
            among = Choice("value", "Question", offers.labels, required=True)
            yield replace(_value_list("ask", "One of these is drawn", "question", among), required=True)
    yield Choice("mode", "Mode", MODES, Mode.PRACTICE.value)
    if record.get("_kind") == "drill":
        panel = Choice("value", "Panel", {each.value: each.capitalize() for each in PanelName}, required=True)
        action = Choice("value", "Action", {each.value: each.label for each in ActionName}, required=True)
        yield _value_list("panels", "Show only these panels", "panel", panel, rare=True)
        yield _value_list("actions", "Show only these actions", "action", action, rare=True)
    if record.get("mode") == Mode.LEARN or record.get("notes"):
        tip = 'Beside a drill they are shown one at a time. Put what to type as: Say "how\'s the market".'
        yield RowList("notes", "The coach's notes", "note", partial(_note, record.get("_kind") == "drill"), tip=tip)


def _task_choice(kinds: dict[str, str], record: Record, usual: str) -> Field:
    """What a part or an exercise holds. A task that has no form, such as an ear test, can be kept as it is."""
    if "task" in record:
        kinds = kinds | {"task": _AS_WRITTEN}
    return Choice("_kind", "The task", kinds, next((key for key in kinds if key in record), usual))


def _note(on_floor: bool, record: Record) -> Iterator[Field]:
    yield Text("text", "Note", lines=2, required=True)
    if on_floor or "point" in record:
        yield Choice("point", "Points at", enum_choices(PanelName, "Nothing") | {"talk": "The talk line"})
        yield Choice("until", "Stays until", _UNTIL)
    if record.get("until") == "trade":
        yield Text("with", "With", "anyone")


def _worked_number(_: Record) -> Iterator[Field]:
    yield Text("prompt", "The question", lines=2, required=True)
    yield price("answer", "The answer", required=True)
    yield Text("explanation", "Explanation", lines=2, required=True)
    yield RowList("traps", "Wrong answers to explain", "trap", _trap)
    yield Group("floor", "The floor beside it", shown_floor, required=True)


def playlist(offers: Offers, record: Record) -> Iterator[Field]:
    yield Text("title", "Title", required=True)
    yield Choice("mode", "Mode", MODES, Mode.PRACTICE.value)
    yield Choice("realism", "Realism", REALISMS, "coached")
    yield whole("minutes", "Minutes", "untimed")
    yield whole("pass_mark", "Pass mark", "70")
    form, line = partial(exercise, offers, alone=True), partial(task_summary, offers)
    yield RowList("exercises", "Exercises", "exercise", form, {"_kind": "topic"}, line, required=True)


def exercise(offers: Offers, record: Record, usual: str = "topic", *, alone: bool = False) -> Iterator[Field]:
    """An exercise that is worked `alone`, and not pushed to a class, may be a pit."""
    yield _task_choice(_EXERCISES | _IN_A_PIT if alone else _EXERCISES, record, usual)
    match kind := record.get("_kind", usual):
        case "pit":
            yield Group("pit", "The pit", _solo_pit, required=True)
        case "task":
            yield Hidden("task")
        case "drill" | "question":
            yield Copy(kind, kind.capitalize(), offers.copies[kind], copy_title, required=True)
        case "ask":
            yield Choice("ask", "Question", {name: offers.labels[name] for name in offers.shipped}, required=True)
        case "code":
            yield Text("code", "Code", "as in a drill's title", check=topics.asked_for, required=True)
        case _:
            yield Choice("topic", "Topic", TOPIC_TITLES, required=True)
            yield Choice("level", "Level", {"": "Any"} | name_choices(map(str, topics.LEVELS)))


def _solo_pit(_: Record) -> Iterator[Field]:
    yield Choice("role", "Role", {role.value: role.label for role in PitRole}, required=True)
    scenarios = {each.name: each.title for each in SCENARIOS}
    yield Choice("scenario", "Scenario", scenarios, next(iter(scenarios)))
    yield whole("minutes", "Minutes", str(SOLO_MINUTES))


def task_summary(offers: Offers, record: Record) -> str:
    """The one-line summary of a lesson's part or of a playlist's exercise."""
    kind = record.get("_kind", "")
    value = record.get(kind)
    if kind == "task":
        return _AS_WRITTEN
    if kind in _IN_A_PIT:
        return _IN_A_PIT[kind]
    if isinstance(value, list):
        value = next((each["value"] for each in value if "value" in each), None)
    if isinstance(value, dict):
        return copy_title(value)
    labels = TOPIC_TITLES if kind == "topic" else offers.labels
    return labels.get(str(value), str(value or "Not chosen yet"))


def copy_title(record: Record) -> str:
    words = record.get("title") or record.get("prompt") or record.get("topic") or record.get("floor", {}).get("title")
    return _one_line(str(words or "Untitled"))


def _one_line(words: str) -> str:
    return " ".join(words.split())[:_LONGEST_LABEL]


def _rule_titles() -> dict[str, str]:
    return {name: entry.title for name, entry in sorted(rulebook.shipped().entries.items(), key=lambda x: x[1].title)}


def _value_list(key: str, label: str, noun: str, value: Field, *, rare: bool = False) -> RowList:
    """A list whose rows each have one value."""
    return RowList(key, label, noun, lambda _: (value,), shape=Shape.VALUES, rare=rare)


def _pair_list(key: str, label: str, noun: str, value: Field, tip: str = "") -> RowList:
    """A list whose rows each have a name and a value."""
    name = Text("name", "Name", "one word", check=_check_one_word, required=True)
    return RowList(key, label, noun, lambda _: (name, value), shape=Shape.PAIRS, tip=tip, rare=True)


def _check_one_word(text: str) -> None:
    if not text.isidentifier():
        raise ValueError("a name is one word, such as size")
