"""The sandbox, in which the instructor plays every side of a situation."""

from collections.abc import Iterable

from msgspec import structs

from floorsim.authoring.subjects import times_matter
from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.equities import explanation
from floorsim.engine.equities.floor import EquitiesFloor
from floorsim.files.errors import InputError
from floorsim.market.tickets import THE_BROKER
from floorsim.sim import viewing
from floorsim.sim.crowd import playable
from floorsim.sim.drill_session import DrillSession, NotAllowedError
from floorsim.sim.journal.history import History
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.situation import Recorded, Situation
from floorsim.sim.views import auction_view
from floorsim.sim.views.auction_view import AuctionView
from floorsim.sim.views.view import FloorView


class Sandbox:
    """A situation after its steps. A breach is called and stands. Cues and members with a value answer a wait.

    The steps that it shares with the sandbox `before` it are not played again.
    """

    def __init__(self, situation: Situation, before: "Sandbox | None" = None) -> None:
        self.situation = situation
        same = before and structs.replace(before.situation, steps=situation.steps) == situation
        self.played: DrillSession = self._replayed(before._history if before and same else None)
        self._history: History = self.played.history
        self.head = self._history.head

    def view(self) -> FloorView:
        return viewing.view_of(self.situation, Mode.PRACTICE, self.head, debrief=True)

    def desk(self, price: int | None) -> tuple[AuctionView, dict[str, int]]:
        """A stock's auction as it would pair at a price, and each order's fill.

        With no price, and just after an auction, it is that auction. Only then are there fills.
        """
        moment = self.head
        fills: dict[str, int] = {}
        if price is None and isinstance(moment.step, c.Open | c.Close) and moment.step.price:
            for stage in explanation.stages(list(moment.events)):
                fills |= {name: fills.get(name, 0) + size for name, size in stage.fills.items()}
            price, moment = moment.step.price, moment.before
        assert isinstance(moment.floor, EquitiesFloor)
        return auction_view.view(moment.floor.post, price), fills

    def play(self, commands: Iterable[c.Command]) -> list[Recorded]:
        """The steps to add for these commands, with whatever they set off. Raises NotAllowedError."""
        drill = self._replayed(self._history)
        if drill.finished:
            raise NotAllowedError("The broker is done. Undo or remove that step to go on.")
        for command in commands:
            so_far = [Recorded(entry.step) for entry in drill.history.journal if isinstance(entry.step, c.Command)]
            try:
                situation_file.checked(structs.replace(self.situation, steps=(*so_far, Recorded(command))))
            except InputError as error:
                raise NotAllowedError(f"That cannot happen here: {error.cause}.") from error
            _, events = drill.history.head.floor.after(command)
            if events and isinstance(events[0], e.Refused):
                raise NotAllowedError(events[0].why)
            if isinstance(command, c.BrokerCommand) and command.who == THE_BROKER:
                drill.send(command)
            else:
                drill.inject(command)
        added = drill.history.head.line()[len(self.situation.steps) :]
        return [Recorded(moment.command, moment.at if times_matter(self.situation) else None) for moment in added]

    def _replayed(self, earlier: History | None) -> DrillSession:
        journal = playable.recorded(self.situation.steps, self.situation.cues)
        return DrillSession(self.situation, Mode.PRACTICE, journal, earlier=earlier, directed=True)
