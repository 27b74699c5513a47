"""The two small screens on which a class is started and joined."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QComboBox, QLineEdit, QWidget

from floorsim.classroom import addresses
from floorsim.classroom.saved import Meeting
from floorsim.storage.trainees import LONGEST_NAME
from floorsim_ui.kit.widgets import STRETCH, Item, Panel, button, column, label, page, restyle, row

_STARTING = (
    "Your laptop hosts the class, and nothing listens until you start it. Trainees on the same network choose "
    '"Join a class" and type their name and the code that you are about to get. If your system asks whether '
    "floorsim may accept connections, allow it.\n\n"
    "The traffic is not encrypted, so use a network that you trust. Everyone's work is saved here, in your records."
)
_JOINING = (
    "Give your name as it is on your instructor's list. If you drop out, join again with the same name on this "
    "laptop, and you will be where you were."
)


def _centred(*items: Item) -> QBoxLayout:
    panel = Panel("", column(*items, gap=10), margin=24)
    panel.setFixedWidth(620)
    return column(STRETCH, row(STRETCH, panel, STRETCH), STRETCH, STRETCH)


class StartScreen(QWidget):
    home_wanted = Signal()
    start_wanted = Signal(str, bool)  # the address, and whether the class is a new one

    def __init__(self) -> None:
        super().__init__()
        self.home, self.address = button("Home", self.home_wanted.emit), QComboBox()
        self.address.setAccessibleName("The address that trainees will reach you on")
        self.last, self.error = label(look="accent", wrap=True), label(look="bad", wrap=True)
        self.resume = button("Take it up again", lambda: self._start(fresh=False), "primary")
        self.start = button("Start a new class", lambda: self._start(fresh=True))
        body = _centred(
            label(_STARTING, "reading", wrap=True),
            label("The address that trainees will reach you on", "muted"),
            self.address,
            self.last,
            self.error,
            row(self.resume, self.start, STRETCH),
        )
        self.setLayout(page("Start a class", self.home, body))

    def open(self, last: Meeting | None, seats: int) -> None:
        self.address.clear()
        for address in addresses.here():
            self.address.addItem(str(address), address.ip)
        place = self.address.findData(last.address) if last else 0
        self.address.setCurrentIndex(max(place, 0))
        code = "Its code stays the same" if place >= 0 else "Your address has changed, so they must type the new code"
        self.last.setText(f"Your last class, with {seats} seat{'s' * (seats != 1)}, was not ended. {code}.")
        for widget in (self.last, self.resume):
            widget.setVisible(last is not None)
        restyle(self.start, "look", "" if last else "primary")
        self.complain("")
        (self.resume if last else self.start).setFocus()

    def complain(self, text: str) -> None:
        self.error.setText(text)
        self.error.setVisible(bool(text))

    def _start(self, *, fresh: bool) -> None:
        self.start_wanted.emit(self.address.currentData(), fresh)


class JoinScreen(QWidget):
    home_wanted = Signal()
    join_wanted = Signal(str, str)  # the name and the code

    def __init__(self) -> None:
        super().__init__()
        self.home, self.join = button("Home", self.home_wanted.emit), button("Join", self._join, "primary")
        self.name, self.code, self.notice = QLineEdit(), QLineEdit(), label(wrap=True)
        for field, title in ((self.name, "Your name"), (self.code, "The class's code")):
            field.setObjectName("talk")
            field.setAccessibleName(title)
            field.setMaxLength(LONGEST_NAME)
            field.returnPressed.connect(self._join)
        self.code.setPlaceholderText("XXXX-XXXX-XXXX")
        self.join.setMinimumWidth(120)
        body = _centred(
            label(_JOINING, "reading", wrap=True),
            label("Your name", "muted"),
            self.name,
            label("The class's code", "muted"),
            self.code,
            self.notice,
            row(self.join, STRETCH),
        )
        self.setLayout(page("Join a class", self.home, body))

    def open(self, name: str, code: str) -> None:
        self.name.setText(name)
        self.code.setText(code)
        self.tell("")
        (self.code if name else self.name).setFocus(Qt.FocusReason.TabFocusReason)

    def tell(self, text: str, look: str = "bad") -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))
        restyle(self.notice, "look", look)

    def _join(self) -> None:
        if self.name.hasFocus() and not self.code.text():
            self.code.setFocus()
        else:
            self.join_wanted.emit(self.name.text(), self.code.text())
