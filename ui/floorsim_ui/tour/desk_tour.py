"""The broker's desk in `floorsim screens`: a call, its ticket on the pad, its report, a rush, and its blotter."""

from collections.abc import Iterator

from PySide6.QtWidgets import QApplication

from floorsim.course.lessons import ActionName
from floorsim.engine import commands as c
from floorsim.market.orders import AwayQuote, OrderType, Side
from floorsim.market.tickets import OrderTerm, Position, Ticket, Via
from floorsim.sim.drill_session import DrillSession
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations.situation import Member, Situation
from floorsim.sim.solver import solver
from floorsim.tasks import registry
from floorsim_ui.app.window import Window
from floorsim_ui.screens.places import Place

_FIRMS = ("ACME", "BOLT", "CRUX")
_SERIES = {"A50": "XYZ Apr 50 call", "A55": "XYZ Apr 55 call"}
_CROWD = tuple(Member(f"M{number}", value=208 + number, width=15, appetite=30 + 10 * number) for number in (1, 2, 3))
_AWAY = (AwayQuote("ISE", 190, 20, 230, 20),)
_CALL = Ticket(
    "T1", Side.BUY, 60, 225, holder="ACME", via=Via.PHONE, position=Position.OPEN, give_up="BOLT",
    omits=(OrderTerm.POSITION,),
)  # fmt: skip


def screens(window: Window) -> Iterator[str]:
    floor, desk = window.work.floor, window.work.floor.desk
    window.visit(Place.PRACTICE)
    _start(window, Situation(series=_SERIES, stock=5120, away=_AWAY, crowd=_CROWD, tickets=(_CALL,)), "A call")
    yield "desk-ringing"
    desk.pick_up()
    desk.buttons[ActionName.WRITE].click()
    for pick, value in ((desk.pad.side, "buy"), (desk.pad.series, "A50"), (desk.pad.account, "customer")):
        pick.show_value(value)
    desk.pad.size_field.setText("60")
    desk.pad.price.setText("2.25")
    desk.buttons[ActionName.QUERY].click()
    yield "desk-pad"
    desk.pad.put_down.click()
    _work_until(window, c.ReportTrade)
    desk.buttons[ActionName.REPORT].click()
    yield "desk-report"

    drill = _start(window, _rush(), "A rush")
    for name in ("T1", "T2", "T3"):
        drill.inject(c.Withdraw(name))
        floor.send([c.TellFill(name, 0)])
    floor.send([c.PickUp("T11")])
    drill.inject(c.Chase("T5"))
    for _ in range(12):
        floor.pacer.clock.timeout.emit()
    floor.board.tickets.picked.emit("T4")
    floor.pacer.stop()
    yield "desk-rush"

    _work_until(window, c.ReportTrade)
    floor.send([c.Finish()])
    debrief = window.work.debrief
    while debrief.preparing.isActive():
        QApplication.processEvents()
    yield "blotter"
    debrief.blotter.open_first.click()
    yield "blotter-ticket"


def _start(window: Window, situation: Situation, title: str) -> DrillSession:
    window.work.start_drill(situation, title, Mode.PRACTICE)
    return _drill(window)


def _drill(window: Window) -> DrillSession:
    drill = registry.floor_session(window.work.attempt.runner) if window.work.attempt else None
    assert drill is not None
    return drill


def _work_until(window: Window, kind: type[c.Command]) -> None:
    while not isinstance(step := solver.next_move(_drill(window).history.head.floor).command, kind | c.Finish):
        window.work.floor.send([step])


def _rush() -> Situation:
    tickets = tuple(
        Ticket(
            f"T{number}",
            Side.BUY if number % 2 else Side.SELL,
            10 * number,
            180 + 5 * number,
            holder=_FIRMS[number % len(_FIRMS)],
            type=OrderType.AON if number == 4 else None,
            via=Via.PHONE if number > 10 else Via.BOOTH,
            position=Position.OPEN,
            give_up="BOLT",
        )
        for number in range(1, 13)
    )
    return Situation(series=_SERIES, stock=5120, away=_AWAY, crowd=_CROWD, tickets=tickets, real_time=True)
