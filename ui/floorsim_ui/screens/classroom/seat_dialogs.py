"""What the console asks before it grants a seat time, or settles who has it."""

from collections.abc import Callable, Sequence
from math import ceil

from PySide6.QtWidgets import QComboBox, QWidget

from floorsim.classroom.room import interventions, reports
from floorsim.classroom.room.overview import Overview, SeatRow
from floorsim.classroom.room.roll import WaitingClaim
from floorsim.classroom.room.saved import Cause, SeatClaim
from floorsim.records.identity.person import describe
from floorsim.storage.trainees import Trainee
from floorsim_ui.kit import asking
from floorsim_ui.kit.fields import counter
from floorsim_ui.kit.widgets import STRETCH, chooser, column, holder, label, row


def grant_time(parent: QWidget, seat: SeatRow, grant: Callable[[int, str], object]) -> None:
    """Asks for minutes and a reason, and passes them to `grant`. It suggests the time that the seat was away."""
    minutes = counter("Minutes to grant", 1, interventions.MOST_GRANTED)
    minutes.setValue(ceil(seat.progress.owed / 60) if seat.progress else 1)
    text = f"Add time to the clock of {_with_remark(seat)}?"
    dialog = asking.with_reason(parent, text, "Grant it", lambda reason: grant(minutes.value(), reason))
    dialog.add(holder(row(minutes, label("minutes"), STRETCH)))


def identify(
    parent: QWidget,
    overview: Overview,
    seat: SeatRow,
    claim: WaitingClaim | None,
    members: Sequence[Trainee],
    settle: Callable[[int, str], object],
) -> None:
    """Asks whose a seat is, and passes the trainee and a reason to `settle`. A second claim has no default."""

    def warn() -> None:
        chosen = who.currentData()
        dialog.yes.setEnabled(chosen is not None)
        warning.setText(interventions.second_seat_warning(overview, seat.seat.number, chosen) if chosen else "")

    who, warning = chooser("Whose seat it is"), label(look="bad", wrap=True)
    who.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    who.setPlaceholderText("Choose who it is")
    warning.setMinimumHeight(2 * warning.fontMetrics().lineSpacing())
    apart = seat.seat.claim is SeatClaim.APART
    for member in members:
        words = describe(member)
        if member.id == seat.seat.trainee:
            words = f"A second person called {member.name}" if apart else f"{words}, as it is filed now"
        who.addItem(words, member.id)
    if claim and claim.cause is not Cause.SECOND:
        who.setCurrentIndex(who.findData(claim.line.id))
    else:
        who.setCurrentIndex(-1 if apart else who.findData(seat.seat.trainee))
    text = (
        f"Who has the seat of {_with_remark(seat)}? "
        "Its work goes to the record that you choose, and its laptop is remembered."
    )
    field = "If you choose another record, the reason"
    dialog = asking.Confirmation(parent, text, "That is who", lambda reason: settle(who.currentData(), reason), field)
    dialog.add(holder(column(who, warning)))
    who.currentIndexChanged.connect(lambda _index: warn())
    warn()


def _with_remark(seat: SeatRow) -> str:
    remark = reports.remarks(seat)
    return f"{seat.seat.name} ({remark})" if remark else seat.seat.name
