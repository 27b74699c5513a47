"""What the console asks before it grants a seat time, or settles who has it."""

from collections.abc import Callable, Sequence
from math import ceil

from PySide6.QtWidgets import QComboBox, QWidget

from floorsim.classroom import reports
from floorsim.classroom.interventions import MOST_GRANTED
from floorsim.classroom.overview import Row
from floorsim.storage.people.person import described
from floorsim.storage.trainees import Trainee
from floorsim_ui.kit import asking
from floorsim_ui.kit.counters import counter
from floorsim_ui.kit.widgets import STRETCH, chooser, holder, label, row


def grant_time(parent: QWidget, seat: Row, grant: Callable[[int, str], object]) -> None:
    """It suggests the time for which the seat was away. `grant` is given the minutes and the reason."""
    minutes = counter("Minutes to grant", 1, MOST_GRANTED)
    minutes.setValue(ceil(seat.progress.owed / 60) if seat.progress else 1)
    text = f"Add time to the clock of {_with_remark(seat)}?"
    dialog = asking.with_reason(parent, text, "Grant it", lambda reason: grant(minutes.value(), reason))
    dialog.add(holder(row(minutes, label("minutes"), STRETCH)))


def identify(parent: QWidget, seat: Row, members: Sequence[Trainee], settle: Callable[[int, str], object]) -> None:
    """`settle` is given the trainee whose seat it is, and the reason for a move."""
    who = chooser("Whose seat it is")
    who.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    for member in members:
        mark = ", as it is filed now" if member.id == seat.seat.trainee else ""
        who.addItem(f"{described(member)}{mark}", member.id)
    who.setCurrentIndex(who.findData(seat.seat.trainee))
    text = (
        f"Who has the seat of {_with_remark(seat)}? "
        "Its work goes to the record that you choose, and its laptop is remembered."
    )
    field = "If you choose another record, the reason"
    asking.Confirmation(parent, text, "That is who", lambda reason: settle(who.currentData(), reason), field).add(who)


def _with_remark(seat: Row) -> str:
    remark = reports.check(seat)
    return f"{seat.seat.name} ({remark})" if remark else seat.seat.name
