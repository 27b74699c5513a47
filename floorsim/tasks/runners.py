"""What a screen needs of a runner, which may be on this machine or on a class's host."""

from typing import Protocol, TypeVar, runtime_checkable

from floorsim.sim.journal.entries import Mode, TraineeStep
from floorsim.sim.views.view import FloorView

V_co = TypeVar("V_co", covariant=True)


class Runs(Protocol[V_co]):
    mode: Mode

    @property
    def finished(self) -> bool: ...

    def send(self, step: TraineeStep) -> None: ...

    def view(self) -> V_co: ...


@runtime_checkable
class RunsFloor(Runs[FloorView], Protocol):
    def advance(self) -> None: ...

    def tick(self) -> bool: ...
