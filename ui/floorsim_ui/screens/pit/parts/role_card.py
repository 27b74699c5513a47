"""The card that tells a person who he is in this pit, and what a pass needs."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QWidget

from floorsim.pit.places import PitRole
from floorsim.pit.views import briefs
from floorsim.pit.views.view import PitView
from floorsim_ui.kit.drawing.icons import Icon
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import STRETCH, column, label, lead_button, row
from floorsim_ui.plain_text import pit_text

_WIDTH = 560
_ICONS = {PitRole.BROKER: "ticket", PitRole.CLERK: "phone", PitRole.OFFICIAL: "gavel", None: "eye"}


class RoleCard(QFrame):
    """It lies over the middle of its parent, and takes the keyboard only if its button is given the focus."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("hero")
        self.setAccessibleName("Your part in this pit")
        self._icon, self.headline = Icon("ticket", "accent", 40), label(look="title")
        self.where, self.job = label(look="muted", wrap=True), label(look="reading", wrap=True)
        self._to_pass, self.needs = label("TO PASS", "heading"), label(look="reading", wrap=True)
        self.go = lead_button("")
        self.go.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        top = row(self._icon, (column(self.headline, self.where, gap=0), 1), gap=Space.L)
        needs = column(self._to_pass, self.needs, gap=Space.XS)
        self.setLayout(column(top, self.job, needs, row(STRETCH, self.go), gap=Space.L, margins=(Space.XL,) * 4))
        self.hide()

    def open(self, view: PitView, where: str, verb: str) -> None:
        brief = briefs.of(view.role, solo=view.solo)
        known_as = pit_text.known_as(view)
        self._icon.show_icon(_ICONS.get(view.role, "megaphone"))
        self.headline.setText(brief.headline)
        self.where.setText(f"{where} {known_as}".strip())
        self.job.setText(brief.job)
        self.needs.setText("\n".join(f"•  {each}" for each in brief.needs))
        for each in (self._to_pass, self.needs):
            each.setVisible(bool(brief.needs))
        self.go.setText(verb)
        self.show()
        self.raise_()
        self.centre()

    def centre(self) -> None:
        if (parent := self.parentWidget()) and not self.isHidden():
            self.resize(_WIDTH, self.heightForWidth(_WIDTH))
            self.move(parent.rect().center() - self.rect().center())
