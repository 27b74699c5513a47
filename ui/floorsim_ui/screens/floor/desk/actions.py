"""What a broker can do at his desk. To add an action, name it in `ActionName` and give it a row here."""

from collections.abc import Callable
from dataclasses import dataclass

from floorsim.course.lessons import ActionName
from floorsim.engine import commands as c
from floorsim.sim.views.view import FloorView
from floorsim_ui.screens.floor.desk import forms
from floorsim_ui.screens.floor.desk.correcting import CorrectionForm
from floorsim_ui.screens.floor.desk.fields import DeskForm
from floorsim_ui.screens.floor.desk.large_order import LargeOrderForm

PICK_UP_KEYS, HELD_KEYS = "Alt+P", "Alt+N"


@dataclass(frozen=True)
class DeskAction:
    """A button with its key. It opens a `form` or takes a `step` at once, each given the chosen order's id."""

    name: ActionName
    label: str  # the letter after "&" is its key, with Alt; F, H, N, P, Q, R and S have other uses
    about: str
    form: Callable[[FloorView, str], DeskForm] | None = None
    step: Callable[[str], c.BrokerCommand] | None = None

    @property
    def keys(self) -> str:
        return f"Alt+{self.label.partition('&')[2][0].upper()}"


WRITE = DeskAction(ActionName.WRITE, "&Write", "Write the ticket")  # on the pad, which is no small form
DESK_ACTIONS = (
    DeskAction(ActionName.QUERY, "&Ask client", "Ask the client for a term, or for it all again", forms.QueryForm),
    DeskAction(ActionName.GIVE_MARKET, "&Market", "Give the client a market", forms.MarketForm),
    WRITE,
    DeskAction(ActionName.READ_BACK, "Read &back", "Read the ticket back to the client", step=c.ReadBack),
    DeskAction(ActionName.RECORD, "Re&cord", "Record the order", forms.RecordForm),
    DeskAction(ActionName.TELL, "&Tell client", "Tell the client how the order stands", forms.TellForm),
    DeskAction(ActionName.REPORT, "Rep&ort", "Report a trade to the Exchange", forms.ReportForm),
    DeskAction(ActionName.CORRECT, "&Error", "Use the error account, claim an error, or adjust", CorrectionForm),
    DeskAction(ActionName.LARGE_ORDER, "&Large order", "Ring round, mark solicited, or hedge", LargeOrderForm),
)
