"""Carries a person's steps and questions to a pit's runner, and brings back what came of them."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal

from floorsim.pit.admission import PersonsStep
from floorsim.sim.drill_session import NotAllowedError
from floorsim.storage.disk.faults import StorageError
from floorsim.tasks.pit.part import RunsPit
from floorsim.tasks.runners import UnansweredError


class Delivery(NamedTuple):
    """What came of one message. Of several steps, the first may be taken and a later one turned away."""

    runner: RunsPit
    taken: tuple[PersonsStep, ...] = ()
    answers: tuple[str, ...] | None = None
    complaint: str = ""


class Messenger(QObject):
    """Messages for a host go one at a time from a thread, so that the window never waits for the network."""

    delivered = Signal(object)  # a Delivery, on the window's thread
    _returned = Signal(object)  # a Future, from the other thread

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.remote = False
        self._thread = ThreadPoolExecutor(1, "pit")
        self._returned.connect(self._unpack, Qt.ConnectionType.QueuedConnection)

    def say(self, runner: RunsPit, steps: list[PersonsStep]) -> None:
        self._carry(partial(_say, runner, steps))

    def ask(self, runner: RunsPit, line: str, series: str) -> None:
        self._carry(partial(_ask, runner, line, series))

    def _carry(self, errand: Callable[[], Delivery]) -> None:
        if self.remote:
            self._thread.submit(errand).add_done_callback(self._returned.emit)
        else:
            self.delivered.emit(errand())

    def _unpack(self, done: Future[Delivery]) -> None:
        self.delivered.emit(done.result())


def _say(runner: RunsPit, steps: list[PersonsStep]) -> Delivery:
    for number, step in enumerate(steps):
        try:
            runner.say(step)
        except UnansweredError as error:  # it must not be said again
            return Delivery(runner, tuple(steps[: number + 1]), complaint=str(error))
        except (NotAllowedError, StorageError) as error:
            return Delivery(runner, tuple(steps[:number]), complaint=str(error))
    return Delivery(runner, tuple(steps))


def _ask(runner: RunsPit, line: str, series: str) -> Delivery:
    try:
        return Delivery(runner, answers=tuple(runner.answer(line, series)))
    except NotAllowedError as error:
        return Delivery(runner, complaint=str(error))
