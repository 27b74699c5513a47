"""The question bank: templates, from which a seed draws a question with its own numbers."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any

from msgspec import Struct, structs

from floorsim.course import rulebook
from floorsim.course.questions.engine_functions import EngineFunctions
from floorsim.course.questions.formulas import Scope, Value, as_text, bounded
from floorsim.course.syllabus import SourceDocument
from floorsim.engine.rules import RIVAL, Reading
from floorsim.files import codec, spelling, text_files, toml_files
from floorsim.files.bundled import bundled
from floorsim.files.errors import BadValueError, InputError, Location, about_key, about_value, at_key, within
from floorsim.files.spelling import as_declared, unknown
from floorsim.generators import topics
from floorsim.market.typed_text import folded
from floorsim.sim.dice import Dice
from floorsim.sim.situations import limits, situation_file
from floorsim.sim.situations.situation import Situation
from floorsim.tasks import registry
from floorsim.tasks.question.item import AnswerForm, Item, NumberBlank, Option, WrongAnswer
from floorsim.tasks.runners import Task
from floorsim.tasks.typed_numbers import read_number

FORMAT = 1
MOST_OPTIONS = 8
NO_FAIR_NUMBERS = Location("no fair numbers were found")
_TRIES = 300
_MOST_EFFORT = 3_000_000  # to spend on drawing numbers, as `limits.effort` counts; a character of template is 1
_RANGE = re.compile(r"(-?\d{1,9}(?:\.\d\d?)?) to (-?\d{1,9}(?:\.\d\d?)?)(?: by (\d{1,9}(?:\.\d\d?)?))?")

Formula = Any  # text, or a plain number or boolean


class OptionTemplate(Struct, frozen=True):
    text: str
    right: Formula = False
    why: str = ""


class TrapTemplate(Struct, frozen=True):
    """The template of a likely wrong answer, and of the explanation that it gets."""

    answer: Formula
    why: str


class BlankTemplate(Struct, frozen=True):
    label: str
    answer: Formula
    traps: tuple[TrapTemplate, ...] = ()


class Template(Struct, frozen=True):
    """A question as its author writes it. Its text may hold {formulas}, which `pose` works out."""

    id: str
    kind: AnswerForm
    rule: str = ""
    prompt: str = ""
    explanation: str = ""
    cases: tuple[dict[str, Any], ...] = ()
    draw: dict[str, Any] = {}
    let: dict[str, Formula] = {}
    when: tuple[Formula, ...] = ()
    floor: Any = None
    shown: bool = True
    options: tuple[OptionTemplate, ...] = ()
    items: tuple[str, ...] = ()
    answer: Formula = None
    unit: str = ""
    traps: tuple[TrapTemplate, ...] = ()
    rows: tuple[BlankTemplate, ...] = ()
    topic: str = ""
    ideas: tuple[str, ...] = ()
    source: SourceDocument | None = None

    @property
    def varies(self) -> bool:
        """Whether different seeds give different questions."""
        return bool(self.topic or self.draw or self.cases)

    @property
    def location(self) -> Location:
        """How an error's message names this template."""
        return Location(f'question "{self.id}"', ())

    def pose(self, seed: int) -> Task:
        """Draw the question that a seed gives. Raises InputError if the template cannot give a fair one."""
        if not self.topic:
            return self.item(seed)
        with within(self.location):
            return registry.posed_by(self._pick_from_topic(seed).situation())

    def seed_without_duties(self, seed: int) -> int:
        """The first seed from this one whose drill needs none of a broker's duties, or else this one."""
        seeds = range(seed, seed + _TRIES) if self.topic else ()
        return next((each for each in seeds if not self._pick_from_topic(each).turns_on_duties), seed)

    def item(self, seed: int) -> Item:
        """What `pose` gives for a template that is written out, and names no topic to be generated."""
        with within(self.location):
            return self._fair_item(seed)

    def _fair_item(self, seed: int) -> Item:
        """Draw numbers until they give a fair question, whose answer is the same under the rival readings."""
        spent = 0
        for attempt in range(_TRIES if self.varies else 1):
            engine = EngineFunctions(Reading())
            try:
                names = self._draw_names(Dice(self.id, seed, attempt))
                item = self._build_item(names, engine)
                if item.key != self._build_item(names, EngineFunctions(RIVAL)).key:
                    raise _UnfairError("", "its answer changes under a rival reading")
            except _UnfairError as error:
                unfair = error
                spent += len(repr(self)) + (limits.effort(engine.situation) if engine.situation else 0)
                if spent > _MOST_EFFORT:
                    break
            else:
                return _shuffled(item, Dice(self.id, seed))
        raise unfair.add_outer(NO_FAIR_NUMBERS)

    def _pick_from_topic(self, seed: int) -> topics.Pick:
        """Pick a generated drill or puzzle on the template's topic."""
        topic = topics.find(self.topic)
        if topic is None or topic.cases or topic in topics.SHIFTS:
            raise InputError(about_key("topic"), unknown("topic", self.topic, (t.name for t in topics.TOPICS)))
        kind = AnswerForm.FLOOR if topic.ideas else AnswerForm.TABLE
        if self.kind is not kind:
            raise InputError(about_key("kind"), f'on this topic its "kind" is "{kind}"')
        levels = topics.ideas_of(topic)
        ideas = [as_declared(name, levels) for name in self.ideas]
        for name in ideas:
            if name not in levels:
                raise InputError(about_value(name), unknown("idea", name, levels))
        dice = Dice(self.id, seed)
        name = dice.pick(ideas or list(levels))
        picks = (topics.Pick(topic, dice.pick(levels[name]), dice.between(0, topics.SEEDS - 1)) for _ in count())
        return next(pick for pick in picks if pick.idea_name == name)

    def _draw_names(self, dice: Dice) -> dict[str, Value]:
        """Draw a value for each name in `cases` and `draw`."""
        names = dict(dice.pick(self.cases)) if self.cases else {}
        names |= {name: _draw_value(name, choices, dice) for name, choices in self.draw.items()}
        for name, value in names.items():
            if not isinstance(value, Value):
                raise InputError(about_value(name), f'"{name}" must be a number or text')
            try:
                bounded(value)
            except ValueError as error:
                raise InputError(about_value(name), f'"{name}" {error}') from error
        return names

    def _build_item(self, names: dict[str, Value], engine: EngineFunctions) -> Item:
        """Work out every formula with these values. Raises _UnfairError if they make an unfair question."""
        scope = Scope(dict(names), engine.functions())
        for name, formula in self.let.items():
            scope.names[name] = scope.value(formula)
        self._test_conditions(scope, on_floor=False)
        if self.floor is not None:
            if not isinstance(self.floor, dict):
                raise BadValueError(at_key("floor"), "needs a table in { }")
            table = scope.filled(self.floor)
            with within(about_key("floor")):
                engine.situation = situation_file.checked(codec.read(table, Situation))
            with within(at_key("floor")):
                limits.check_play(engine.situation)
            self._test_conditions(scope, on_floor=True)
        rows = self.rows
        if not rows and self.kind is AnswerForm.NUMBER:
            rows = (BlankTemplate(self.unit, self.answer, self.traps),)
        item = Item(
            self.kind,
            scope.filled(self.prompt),
            scope.filled(self.explanation),
            self.rule,
            tuple(Option(scope.filled(x.text), bool(scope.value(x.right)), scope.filled(x.why)) for x in self.options)
            + tuple(Option(scope.filled(text), rank=rank) for rank, text in enumerate(self.items, 1)),
            tuple(_number_blank(row, scope) for row in rows),
            engine.situation if self.shown else None,
        )
        if engine.situation and not engine.asked_if_lawful and engine.breaches:
            cause = f"its steps break a rule: {engine.breaches[0].finding}"
            raise InputError(about_key("steps"), cause).add_outer(at_key("floor"))
        return _checked_fair(item)

    def _test_conditions(self, scope: Scope, *, on_floor: bool) -> None:
        """Test the `when` conditions that read the floor, or else those that do not.

        Those that do not are tested first, so that they can rule out numbers with which the floor cannot be read.
        """
        for condition in self.when:
            if EngineFunctions.reads_the_floor(str(condition)) == on_floor and not scope.value(condition):
                raise _UnfairError(about_value(str(condition)), f'"{condition}" does not hold')


class BankFile(Struct, frozen=True):
    questions: tuple[Template, ...]
    format: int = FORMAT


class _UnfairError(InputError):
    """The numbers drawn make an unfair question, though other numbers may not."""


def load(path: Path) -> tuple[Template, ...]:
    """Read one file of the bank. Raises InputError."""
    return tuple(map(checked, codec.loads(text_files.read_text(path), BankFile, FORMAT).questions))


def checked(template: Template) -> Template:
    """Check that a template has the keys that its kind needs and no others, and return it. Raises InputError."""
    with within(template.location):
        _check_keys(template)
    return structs.replace(template, rule=rulebook.shipped_id(template.rule))


def _check_keys(template: Template) -> None:
    kind = template.kind
    if kind is AnswerForm.FLOOR or (kind is AnswerForm.TABLE and template.topic):
        needs = "topic"
    else:
        needs = {AnswerForm.NUMBER: "answer", AnswerForm.ORDER: "items", AnswerForm.TABLE: "rows"}.get(kind, "options")
    for key in ("options", "items", "answer", "rows", "topic"):
        given = getattr(template, key) not in (None, (), "")
        if given != (key == needs):
            raise InputError(about_key("kind"), f'the kind "{kind}" {"takes no" if given else "needs"} "{key}"')
    if not template.topic and not (template.prompt and template.explanation):
        raise BadValueError(about_key("prompt"), 'needs a "prompt" and an "explanation"')
    if needs in ("options", "items") and not 2 <= len(getattr(template, needs)) <= MOST_OPTIONS:
        raise BadValueError(about_key(needs), f'needs from 2 to {MOST_OPTIONS} "{needs}"')


def shipped_id(name: str) -> str:
    """A question's id as the shipped bank spells it, whatever its case here."""
    return spelling.as_shipped(name, shipped)


def by_id(files: Iterable[tuple[Template, ...]]) -> dict[str, Template]:
    return {template.id: template for templates in files for template in templates}


@cache
def shipped() -> dict[str, Template]:
    """floorsim's own questions, by id."""
    return by_id(toml_files.load_all(bundled("lessons") / "questions", load))


def _draw_value(name: str, choices: object, dice: Dice) -> Any:
    """Draw one value from a list, or from a range such as "10 to 50 by 5"."""
    if isinstance(choices, list) and choices:
        return dice.pick(choices)
    text = re.sub(r"\$|(?<=\d),(?=\d{3}(?!\d))", "", " ".join(folded(str(choices)).split()))
    text = re.sub(r"(?<!\d)\.", "0.", text.replace(",", "."))  # ",5" and ".5" are 0.5
    if match := _RANGE.fullmatch(text):
        low, high, step = (Decimal(each) if "." in each else int(each) for each in match.groups("1"))
        if step and low <= high:
            return low + step * dice.between(0, int((high - low) // step))
    raise InputError(about_value(name), f'"{name}" is drawn from a list, or from a range such as "10 to 50 by 5"')


def _number_blank(row: BlankTemplate, scope: Scope) -> NumberBlank:
    def worked_out(formula: Formula) -> str:
        value = scope.value(formula)
        if isinstance(value, str | bool):
            raise InputError(about_value(str(formula)), f'"{formula}" is not a number')
        if value * 100 % 1:
            raise _UnfairError(about_value(str(formula)), f'"{formula}" has a fraction of a cent')
        return as_text(value)

    traps = tuple(WrongAnswer(worked_out(trap.answer), scope.filled(trap.why)) for trap in row.traps)
    return NumberBlank(scope.filled(row.label), worked_out(row.answer), traps)


def _checked_fair(item: Item) -> Item:
    """Return the question, or raise _UnfairError if its options or traps cannot be told apart."""
    right = sum(option.right for option in item.options)
    if len({option.text for option in item.options}) < len(item.options):
        raise _UnfairError(about_key("options"), "two options are the same")
    if (item.form is AnswerForm.CHOICE and right != 1) or (item.form is AnswerForm.SEVERAL and not right):
        raise _UnfairError(about_key("options"), f"{right} options are right")
    for cell in item.cells:
        answers = [read_number(cell.answer), *(read_number(trap.answer) for trap in cell.traps)]
        if len(set(answers)) < len(answers):
            raise _UnfairError(about_key("traps"), "a trap gives the right answer, or the same as another trap")
    return item


def _shuffled(item: Item, dice: Dice) -> Item:
    """Shuffle a question's options. Items to put in order are never left in their right order."""
    options = tuple(dice.shuffled(item.options))
    if item.form is AnswerForm.ORDER and options == item.options:
        return _shuffled(item, dice)
    return structs.replace(item, options=options)
