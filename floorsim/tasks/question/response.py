"""The runner of a question."""

import re

from floorsim.engine.commands import Finish
from floorsim.market.typed_text import folded
from floorsim.sim.drill_session import NotAllowedError
from floorsim.sim.journal.entries import Answer, TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Finding, Grade, Part
from floorsim.tasks.question import exhibits
from floorsim.tasks.question.item import AnswerForm, Item, ItemView, Verdict, letter
from floorsim.tasks.runners import SheetRunner
from floorsim.tasks.typed_numbers import LONGEST_NUMBER, read_number


class Response(SheetRunner[Item]):
    """A trainee's answer to one item. Each change is saved as it is made, and the last is graded on handing in."""

    def send(self, step: TraineeStep) -> None:
        if self.finished:
            raise NotAllowedError("This question is handed in.")
        if isinstance(step, Answer):
            self._enter(step)
        elif not isinstance(step, Finish):
            raise NotAllowedError("Answer the question, and hand it in.")
        elif self.mode is not Mode.EXAM and (trouble := self._unreadable()):  # an exam is handed in as it is
            raise NotAllowedError(trouble)
        else:
            self._take(step)

    def grade(self) -> Grade:
        item = self.task
        right = self._right_by_blank()
        all_right = all(right.values())
        if_wrong = "Not right." if any(self.entered.values()) else "No answer."
        verdict = "Right." if all_right else if_wrong
        score = 100 * sum(right.values()) // len(right)
        findings = (Finding(len(self.journal), item.rule),) if item.rule and not all_right else ()
        parts = (Part("Answer", score, 100, (verdict, *self._why_wrong(), item.explanation)),)
        return Grade(score, all_right and self.finished, parts, findings, missed=tuple(x.rule for x in findings))

    def view(self) -> ItemView:
        item = self.task
        return ItemView(
            item.form,
            item.prompt,
            exhibits.of(item.floor) if item.floor else None,
            tuple(option.text for option in item.options),
            tuple(cell.label for cell in item.cells),
            self.entered,
            self._unreadable(),
            Verdict(item, self.grade(), self._right_by_blank()) if self.finished else None,
        )

    def _enter(self, answer: Answer) -> None:
        if answer.blank not in self.task.key:
            raise NotAllowedError(f'This question has no blank "{answer.blank}".')
        text = answer.text.strip()[:LONGEST_NUMBER].strip() if self.task.cells else self._read_picks(answer.text)
        if text != self.entered.get(answer.blank, ""):
            self._take(Answer(text, answer.blank))

    def _right_by_blank(self) -> dict[str, bool]:
        """Whether each blank is right. An empty blank means zero, unless the whole sheet is empty."""
        entered, key = self.entered, self.task.key
        if not self.task.cells:
            return {"": entered.get("") == key[""]}
        wanted = {blank: read_number(answer) for blank, answer in key.items()}
        return {
            blank: any(entered.values()) and read_number(entered.get(blank) or "0", answer) == answer
            for blank, answer in wanted.items()
        }

    def _why_wrong(self) -> list[str]:
        """The item's own explanation of each wrong option that was chosen, or each trap that was fallen into."""
        item, entered = self.task, self.entered
        if not item.cells:
            chosen = (item.options[int(n) - 1] for n in entered.get("", "").split())
            return [option.why for option in chosen if option.why and not option.right]
        given = [read_number(entered.get(blank, ""), read_number(answer)) for blank, answer in item.key.items()]
        pairs = zip(item.cells, given, strict=True)
        return [trap.why for cell, said in pairs for trap in cell.traps if read_number(trap.answer) == said]

    def _unreadable(self) -> str:
        """A complaint about the first entry that should be a number and is not, or nothing."""
        unread = (text for text in self.entered.values() if self.task.cells and text and read_number(text) is None)
        return next((f'"{text}" is not a number, such as 25 or 1.50.' for text in unread), "")

    def _read_picks(self, text: str) -> str:
        """Turn options named by letter or by number into the form that the key uses. Raises NotAllowedError."""
        form, count = self.task.form, len(self.task.options)
        words = re.findall(r"\d{1,2}|[^\s,.;)(]", re.sub(r"\b(?:and|then)\b", " ", folded(text)))
        picks = [int(word) if word.isdecimal() else ord(word) - ord("a") + 1 for word in words]
        most = 1 if form is AnswerForm.CHOICE else count
        if not (len(picks) == len(set(picks)) <= most and all(1 <= pick <= count for pick in picks)):
            raise NotAllowedError(f"{form.instruction} Answer with the letters A to {letter(count)}.")
        return " ".join(map(str, picks if form is AnswerForm.ORDER else sorted(picks)))
