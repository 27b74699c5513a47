"""An exam question with its numbers drawn and its options shuffled, and the runner that takes its answer."""

import re
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct

from floorsim.engine.commands import Finish
from floorsim.market.prices import POINT_OR_THOUSANDS, parse_price, parse_whole
from floorsim.market.typed_text import folded
from floorsim.sim.drill_session import NotAllowedError, Recorder
from floorsim.sim.journal.entries import Actor, Answer, Entry, Mode, TraineeStep, cutting_short
from floorsim.sim.scoring.grade import Finding, Grade, Part
from floorsim.sim.situations.situation import Situation
from floorsim.tasks.question import exhibits
from floorsim.tasks.question.exhibits import Exhibit

FORMAT = 1
_NUMBER = re.compile(r"(?:(?P<minus>-)|\+)? ?\$? ?(?P<digits>[\d.,' ]*\d)\.? ?(?P<unit>(?![ilo]+$)[a-z%¢$][a-z .]*)?")
_LARGE = re.compile(r"(?:\d{1,16}|\d{1,3}(?:,\d{3}){1,5})(?:\.\d\d?)?")  # than any price or size
_MULTIPLES = {"million": Decimal(10**6), "thousand": Decimal(1000), "k": Decimal(1000)}
_MULTIPLES |= dict.fromkeys(("cents", "cent", "¢"), Decimal("0.01"))
_LONGEST = 40  # characters of a number
NOTHING = ("none", "nothing", "nil", "zero", "-")


class AnswerForm(StrEnum):
    CHOICE = "choice"
    SEVERAL = "several"
    NUMBER = "number"
    ORDER = "order"
    TABLE = "table"
    FLOOR = "floor"

    @property
    def instruction(self) -> str:
        return {
            AnswerForm.CHOICE: "Choose one.",
            AnswerForm.SEVERAL: "Choose every one that is right.",
            AnswerForm.NUMBER: "Answer with a number.",
            AnswerForm.ORDER: "Choose them all, in order from first to last.",
            AnswerForm.TABLE: "Fill in each row. An empty one means none.",
            AnswerForm.FLOOR: "Work it on the floor.",
        }[self]


class Option(Struct, frozen=True):
    """`why` explains it as a wrong answer. In an ordering, `rank` is its place from 1."""

    text: str
    right: bool = False
    why: str = ""
    rank: int = 0


class WrongAnswer(Struct, frozen=True):
    answer: str
    why: str


class NumberBlank(Struct, frozen=True):
    """A number to give. Numbers are kept as they are written."""

    label: str
    answer: str
    traps: tuple[WrongAnswer, ...] = ()


class Item(Struct, frozen=True):
    form: AnswerForm
    prompt: str
    explanation: str
    rule: str = ""  # a rulebook entry's id
    options: tuple[Option, ...] = ()
    cells: tuple[NumberBlank, ...] = ()
    floor: Situation | None = None
    format: int = FORMAT

    @property
    def key(self) -> dict[str, str]:
        """The right answer to each blank. Options are one blank, "", and are named by their numbers from 1."""
        if self.cells:
            return {str(n): cell.answer for n, cell in enumerate(self.cells, 1)}
        right = sorted((x.rank, n) for n, x in enumerate(self.options, 1) if x.right or x.rank)
        return {"": " ".join(str(n) for _, n in right)}


class Verdict(Struct, frozen=True):
    item: Item
    grade: Grade
    right: dict[str, bool]  # by blank


class ItemView(Struct, frozen=True):
    """Nothing in it tells the answer until there is a `verdict`."""

    form: AnswerForm
    prompt: str
    exhibit: Exhibit | None
    options: tuple[str, ...]
    labels: tuple[str, ...]
    entered: dict[str, str]
    trouble: str  # why something entered cannot be read
    verdict: Verdict | None


class Response:
    """Each change of answer is saved as it is made, and the last is graded when the item is handed in."""

    def __init__(self, item: Item, mode: Mode, journal: Iterable[Entry] = (), record: Recorder | None = None) -> None:
        self.item, self.mode = item, mode
        self.journal = list(journal)
        self._record = record

    @property
    def finished(self) -> bool:
        return any(isinstance(entry.step, Finish) for entry in self.journal)

    def send(self, step: TraineeStep) -> None:
        if self.finished:
            raise NotAllowedError("This question is handed in.")
        if isinstance(step, Answer):
            if step.blank not in self.item.key:
                raise NotAllowedError(f'This question has no blank "{step.blank}".')
            step = Answer(
                step.text.strip()[:_LONGEST].strip() if self.item.cells else self._picks(step.text), step.blank
            )
            if self._entered().get(step.blank, "") == step.text:
                return
        elif not isinstance(step, Finish):
            raise NotAllowedError("Answer the question, and hand it in.")
        elif self.mode is not Mode.EXAM and (trouble := self._trouble()):  # an exam's end waits for nobody
            raise NotAllowedError(trouble)
        self._add(Entry(len(self.journal) + 1, 0, Actor.TRAINEE, step))

    def cut_short(self) -> None:
        """End it with whatever has been entered."""
        if not self.finished:
            self._add(cutting_short(len(self.journal) + 1))

    def _add(self, entry: Entry) -> None:
        if self._record:
            self._record([entry])
        self.journal.append(entry)

    def grade(self) -> Grade:
        item, entered, right = self.item, self._entered(), self._right()
        passed = all(right.values())
        notes = ["Right." if passed else "Not right." if any(entered.values()) else "No answer."]
        if item.cells:
            given = [number(entered.get(blank, ""), number(answer)) for blank, answer in item.key.items()]
            pairs = zip(item.cells, given, strict=True)
            notes += [trap.why for cell, said in pairs for trap in cell.traps if number(trap.answer) == said]
        else:
            chosen = (item.options[int(n) - 1] for n in entered.get("", "").split())
            notes += [option.why for option in chosen if option.why and not option.right]
        score = 100 * sum(right.values()) // len(right)
        findings = (Finding(len(self.journal), item.rule),) if item.rule and not passed else ()
        parts = (Part("Answer", score, 100, (*notes, item.explanation)),)
        return Grade(score, passed and self.finished, parts, findings, missed=tuple(x.rule for x in findings))

    def view(self) -> ItemView:
        item = self.item
        return ItemView(
            item.form,
            item.prompt,
            exhibits.of(item.floor) if item.floor else None,
            tuple(option.text for option in item.options),
            tuple(cell.label for cell in item.cells),
            self._entered(),
            self._trouble(),
            Verdict(item, self.grade(), self._right()) if self.finished else None,
        )

    def _entered(self) -> dict[str, str]:
        return {entry.step.blank: entry.step.text for entry in self.journal if isinstance(entry.step, Answer)}

    def _right(self) -> dict[str, bool]:
        entered, key = self._entered(), self.item.key
        if not self.item.cells:
            return {"": entered.get("") == key[""]}
        wanted = {blank: number(answer) for blank, answer in key.items()}
        return {
            blank: any(entered.values()) and number(entered.get(blank) or "0", answer) == answer
            for blank, answer in wanted.items()
        }

    def _trouble(self) -> str:
        unread = (text for text in self._entered().values() if self.item.cells and text and number(text) is None)
        return next((f'"{text}" is not a number, such as 25 or 1.50.' for text in unread), "")

    def _picks(self, text: str) -> str:
        """Options named by letter or by number, in the form that the key uses."""
        form, count = self.item.form, len(self.item.options)
        words = re.findall(r"\d{1,2}|[^\s,.;)(]", re.sub(r"\b(?:and|then)\b", " ", folded(text)))
        picks = [int(word) if word.isdecimal() else ord(word) - ord("a") + 1 for word in words]
        most = 1 if form is AnswerForm.CHOICE else count
        if not (len(picks) == len(set(picks)) <= most and all(1 <= pick <= count for pick in picks)):
            raise NotAllowedError(f"{form.instruction} Answer with the letters A to {letter(count)}.")
        return " ".join(map(str, picks if form is AnswerForm.ORDER else sorted(picks)))


def letter(option: int) -> str:
    return chr(ord("A") + option - 1)


def number(text: str, wanted: Decimal | None = None) -> Decimal | None:
    """A number as people type it: "1,000", "$2.10", "2,10", "40%", "25 contracts", "15 cents" or "none".

    Locales differ over "1.500" and "1,500". Each is read as `wanted` if it can be, and otherwise as in New York.
    """
    said = " ".join(folded(text).split()).rstrip(".! ")
    if said in NOTHING:
        return Decimal(0)
    if len(said) > _LONGEST or not (match := _NUMBER.fullmatch(said)):
        return None
    digits = match["digits"]
    scale = _MULTIPLES.get((match["unit"] or "-").split()[0].rstrip("."), 1) * (-1 if match["minus"] else 1)
    if POINT_OR_THOUSANDS.fullmatch(pointed := digits.replace(",", ".")):
        readings = [Decimal(pointed) * scale, Decimal(pointed.replace(".", "")) * scale]
        return wanted if wanted in readings else readings["," in digits]
    with suppress(ValueError):
        return Decimal(parse_price(digits)) / 100 * scale
    with suppress(ValueError):
        return Decimal(parse_whole(digits)) * scale
    return Decimal(digits.replace(",", "")) * scale if _LARGE.fullmatch(digits) else None
