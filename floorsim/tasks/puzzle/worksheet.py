"""Runs a puzzle: each blank is saved as it is filled in, and all are graded when the sheet is handed in."""

import re
from collections.abc import Iterable

from floorsim.engine.commands import Finish
from floorsim.market.prices import MAX_PRICE, POINT_OR_THOUSANDS, dollars
from floorsim.market.typed_text import folded
from floorsim.sim.drill_session import NotAllowedError, Recorder
from floorsim.sim.journal.entries import Answer, Entry, Hint, TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Finding, Grade, Part
from floorsim.tasks.puzzle import keys, misconceptions
from floorsim.tasks.puzzle import view as v
from floorsim.tasks.puzzle.blanks import Answers, Blank, Unit
from floorsim.tasks.puzzle.puzzle import Puzzle
from floorsim.tasks.runners import SheetRunner
from floorsim.tasks.typed_numbers import NOTHING, read_number


class Worksheet(SheetRunner[Puzzle]):
    """A trainee's answers to one puzzle."""

    def __init__(
        self, puzzle: Puzzle, mode: Mode, journal: Iterable[Entry] = (), record: Recorder | None = None
    ) -> None:
        super().__init__(puzzle, mode, journal, record)
        self._run = keys.play(puzzle)
        self._key = keys.accepted(puzzle, self._run)

    @property
    def blanks(self) -> list[Blank]:
        return self._key.blanks

    def send(self, step: TraineeStep) -> None:
        if self.finished:
            raise NotAllowedError("This puzzle is handed in.")
        if isinstance(step, Answer):
            blank = next((each for each in self._key.blanks if each.key == step.blank), None)
            if blank is None:
                raise NotAllowedError(f'This puzzle has no blank "{step.blank}".')
            step = Answer(read(blank, step.text), blank.key)
            if self.entered.get(blank.key) == step.text:
                return
        elif isinstance(step, Hint) and self.mode is Mode.EXAM:
            raise NotAllowedError("There are no hints in Exam mode.")
        elif not isinstance(step, Hint | Finish):
            raise NotAllowedError("Fill in the blanks, and hand them in.")
        self._take(step)

    def grade(self) -> Grade:
        """Grade the blanks. One counts unless it is disputed, or was rightly left empty."""
        given, marks = self._given(), self._marks()
        counted = [key for key, mark in marks.items() if mark.correct is not None and (given[key] or mark.right)]
        wrong = [key for key in counted if not marks[key].correct]
        hints = sum(isinstance(entry.step, Hint) for entry in self.journal)
        if not any(given.values()) and any(mark.right for mark in marks.values()):
            return Grade(0, False, (Part("Answer", 0, 100, ("Nothing was filled in.",)),), hints=hints)
        score = 100 * (len(counted) - len(wrong)) // len(counted) if counted else 100
        notes = [f"{len(wrong)} of {len(counted)} wrong; every one must be right." if wrong else "All right."]
        missed = [self._key.deciding[key] for key in wrong]
        for misconception, answers in misconceptions.wrong_answers(self.task, self._key.right) if wrong else ():
            if answers == given:
                notes.append(misconception.why)
                missed = [misconception.rule]
                break
        if not wrong and not self._key.disputed and given != self._key.right[0]:
            notes.append("The working takes another reading, and yours is as good.")
        if self._key.disputed:
            notes.append("Part of this turns on a point that the documents leave open, and carries no points.")
        findings = tuple(dict.fromkeys(Finding(len(self.journal), rule.name) for rule in missed))
        parts = (Part("Answer", score, 100, tuple(notes)),)
        rules = tuple(dict.fromkeys(rule.id for rule in missed))
        return Grade(score, self.finished and not wrong, parts, findings, hints, missed=rules)

    def view(self) -> v.PuzzleView:
        puzzle, run, start = self.task, self._run, v.first_step(self.task)
        result = None
        if self.finished:
            slides = tuple(v.slides(puzzle, run))
            result = v.PuzzleResult(self.grade(), self._marks(), slides, keys.last_auction(run), v.curve(run))
        rules = list(dict.fromkeys(run.rules(start) or self._key.deciding.values()))
        asked = sum(isinstance(entry.step, Hint) for entry in self.journal)
        return v.PuzzleView(
            question=puzzle.kind.question,
            brief=puzzle.floor.brief,
            facts=(*v.facts(puzzle, run.floors[start]), *v.changes_before(puzzle, run)),
            screen=None if puzzle.duty else v.screen(puzzle, run.floors[start], revealed=False),
            happenings=tuple(v.happenings(puzzle, run)[start:]),
            prompt=v.prompt(puzzle),
            blanks=tuple(self._key.blanks),
            entered=self.entered,
            hints=tuple(f"{rule.title}. {rule.statement}" for rule in rules[:asked]),
            can_hint=self.mode is not Mode.EXAM and asked < len(rules) and not self.finished,
            result=result,
        )

    def _given(self) -> Answers:
        """The answers as the key writes them, without those that another answer has made moot."""
        entered = self.entered
        texts = {blank.key: entered.get(blank.key, "") if blank.applies(entered) else "" for blank in self._key.blanks}
        return {key: "" if text == "0" else text for key, text in texts.items()}

    def _marks(self) -> dict[str, v.BlankMark]:
        """Mark each blank against whichever right answer the trainee came nearest to."""
        given, disputed = self._given(), self._key.disputed
        right = max(self._key.right, key=lambda answers: sum(given[key] == answers[key] for key in given))
        return {key: v.BlankMark(right[key], None if key in disputed else given[key] == right[key]) for key in given}


def read(blank: Blank, text: str) -> str:
    """Turn an answer as people type it into the form that the key uses. Raises NotAllowedError."""
    said = " ".join(folded(text).split()).rstrip(".!")
    if blank.unit is Unit.CHOICE:
        return _read_choice(blank, said) if said else ""
    if not said or said in NOTHING:
        return ""
    unit = re.sub(r"^[^a-z]*", "", said).removesuffix("s")
    given = read_number(said) if unit in ("", "dollar", "cent", "k", "thousand", blank.unit.removesuffix("s")) else None
    quoted = f'{blank.label}: "{text.strip()[:40]}"'
    if blank.unit is Unit.PRICE:
        if given is None or not 0 <= given * 100 <= MAX_PRICE or given * 100 % 1:
            raise NotAllowedError(f"{quoted} is not a price; write dollars and whole cents, such as 2.10.")
        return dollars(int(given * 100))
    if thousands := POINT_OR_THOUSANDS.match(said):
        raise NotAllowedError(f"{quoted} has a point; if it parts thousands, write {thousands[0].replace('.', '')}.")
    if given is None or given < 0 or given % 1:
        raise NotAllowedError(f"{quoted} is not a whole number from 0 up.")
    return str(int(given))


def _read_choice(blank: Blank, said: str) -> str:
    """Find a choice by its words, its number, or any part of it that no other choice has."""
    choices = blank.choices
    found = [each for n, each in enumerate(choices, 1) if said in (folded(each), str(n))]
    found = found or [each for each in choices if folded(each).startswith(said)]
    found = found or [each for each in choices if f" {said} " in f" {folded(each)} "]
    if len(found) != 1:
        raise NotAllowedError(f"Choose one: {'; '.join(f'{n}, {each}' for n, each in enumerate(choices, 1))}.")
    return found[0]
