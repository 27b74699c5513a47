"""The buttons under a list of results: void or reinstate the chosen one, annotate it, or withdraw its round."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from floorsim.records import wording
from floorsim.records.gradebook import amending, rounds
from floorsim.records.gradebook.book import Record
from floorsim.records.gradebook.results import RunRecord, TaskResult
from floorsim.study.store import Store
from floorsim_ui.kit import asking
from floorsim_ui.kit.widgets import ShortLabel, button, row

_KEPT = "It stays in the record, marked, and counts in nothing. It can be reinstated."


class AmendBar(QWidget):
    """Asks for a reason, amends the result that was last given to `offer`, and emits `changed`."""

    changed = Signal(str, bool)  # what was done, and whether it was done to everyone

    def __init__(self, store: Store, advice: str = "") -> None:
        super().__init__()
        self._store = store
        self._chosen: tuple[Record, TaskResult | RunRecord] | None = None
        self.void = button("Void…", self._void)
        self.annotate = button("Annotate…", self._annotate, "quiet")
        self.withdraw = button("Withdraw the round…", self._withdraw, "quiet")
        self.setLayout(row((ShortLabel(advice, "small"), 1), self.void, self.annotate, self.withdraw))

    def offer(self, record: Record, result: TaskResult | RunRecord | None) -> None:
        self._chosen = (record, result) if result else None
        withdrawn = result is not None and result.withdrawn
        self.void.setText("Reinstate…" if result and result.voided and not withdrawn else "Void…")
        self.withdraw.setText("Reinstate the round…" if withdrawn else "Withdraw the round…")
        self.void.setEnabled(result is not None and not withdrawn)
        self.annotate.setEnabled(result is not None)
        self.withdraw.setEnabled(result is not None and bool(_round_of(result)))

    def _void(self) -> None:
        assert self._chosen is not None
        record, result = self._chosen
        if result.voided:
            question = f"Reinstate {self._description()}? It will count again."
            self._ask(question, "Reinstate", partial(amending.reinstate, self._store, result.id))
            return
        question = f"Void {self._description()}? {_KEPT}"
        if isinstance(result, RunRecord):
            if any(x.repeat and (x.assignment, x.round) == (result.assignment, result.round) for x in record.papers):
                question += " The earliest return that is not voided is the one that counts."
        elif any(paper.id == result.paper for paper in record.papers):
            question += f"\n\n{amending.VOIDING_A_TASK}"
        self._ask(question, "Void", partial(amending.void, self._store, result.id))

    def _annotate(self) -> None:
        assert self._chosen is not None
        question = f"Annotate {self._description()}? The result does not change, and the note cannot be taken back."
        annotate = partial(amending.annotate, self._store, self._chosen[1].id)
        field = "The note, which the record will show"
        asking.Confirmation(self, question, "Annotate", lambda note: self.changed.emit(annotate(note), False), field)

    def _withdraw(self) -> None:
        assert self._chosen is not None
        its_round = rounds.get(self._store.database, _round_of(self._chosen[1]))
        if its_round.withdrawn:
            question = f"Reinstate {its_round.described} for everyone? The work on it will count again."
            self._ask(question, "Reinstate", partial(amending.reinstate, self._store, its_round.id), everyone=True)
        else:
            question = f"Withdraw {its_round.described} for everyone? {_KEPT} Nobody is shown as having missed it."
            withdraw = partial(amending.withdraw, self._store.database, its_round.id)
            self._ask(question, "Withdraw", withdraw, everyone=True)

    def _description(self) -> str:
        assert self._chosen is not None
        record, result = self._chosen
        return f'"{result.title}", by {record.trainee.name}, of {wording.format_time(result.finished)}'

    def _ask(self, question: str, verb: str, amend: Callable[[str], str], *, everyone: bool = False) -> None:
        asking.with_reason(self, question, verb, lambda reason: self.changed.emit(amend(reason), everyone))


def _round_of(result: TaskResult | RunRecord) -> str:
    if isinstance(result, RunRecord):
        return result.round
    round_id, seat = rounds.round_and_seat(result.paper)
    return round_id if seat else ""
