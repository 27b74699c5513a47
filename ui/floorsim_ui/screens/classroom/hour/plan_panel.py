"""The console's plan: a choice of plans until one is taken up, and then its steps above one large Next."""

from collections.abc import Iterator
from datetime import datetime

from PySide6.QtWidgets import QSizePolicy, QStackedWidget

from floorsim.class_plans.plan_file import ClassPlan
from floorsim.class_plans.steps import RevealStep
from floorsim.classroom.hour.agenda import PlanProgress
from floorsim.storage.content.library import ShelfContents
from floorsim_ui.kit import theme
from floorsim_ui.kit.text import prose
from floorsim_ui.kit.text.table import LEFT, RIGHT, Cell, Column, Table
from floorsim_ui.kit.theme import Space, Type
from floorsim_ui.kit.widgets import STRETCH, Panel, ShortLabel, button, column, holder, lead_button, row
from floorsim_ui.kit.zoom import ZoomedSize

NEXT_KEYS, BACK_KEYS = "Ctrl+Right", "Ctrl+Left"
_STEPS = (Column("", RIGHT, 36), Column("Kind", LEFT, 64), Column("Step", LEFT), Column("Min", RIGHT, 26))
_LISTED = 6  # plans that are in view at once
_NEXT_HEIGHT = 52  # pixels


class PlanPanel(QStackedWidget):
    def __init__(self) -> None:
        super().__init__()
        self.progress: PlanProgress | None = None
        self._offered: list[ClassPlan] = []
        self._trouble = ""
        self.plans = Table("Class plans", [Column("Plan", LEFT)], selectable=True, header=False)
        self.about = prose.Page("About the plan")
        self.use, self.edit = lead_button("Use this plan"), button("Edit it…", look="quiet")
        offers = column(self.plans, (self.about, 1), row(self.edit, (self.use, 1)))
        self.addWidget(Panel("Choose a plan for the hour", (offers, 1), margin=10))

        self.title, self.pace, self.coming = ShortLabel(look="strong"), ShortLabel(look="muted"), ShortLabel()
        self.steps = Table("The plan's steps", _STEPS, selectable=True, header=False, compact=True)
        self.go, self.put_away = button("Go to the chosen step", look="quiet"), button("Put away…", look="quiet")
        self.back, self.next = button("← Back"), lead_button("Begin")
        for each, keys in ((self.back, BACK_KEYS), (self.next, NEXT_KEYS)):
            each.setToolTip(keys)
            each.setSizePolicy(QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Expanding)
        buttons = holder(row(self.back, (self.next, 1)))
        ZoomedSize(buttons, height=_NEXT_HEIGHT)
        moves = column(self.coming, buttons, gap=Space.S)
        paced = column(self.title, self.pace, (self.steps, 1), row(self.go, STRETCH, self.put_away), moves)
        self.addWidget(Panel("", (paced, 1), margin=10))
        self.plans.row_changed.connect(self._describe)
        self.plans.activated.connect(lambda _index: self.use.click())
        self.steps.activated.connect(lambda _index: self.go.click())
        self.steps.selectionModel().selectionChanged.connect(lambda: self.go.setEnabled(self.chosen_step is not None))

    @property
    def chosen_plan(self) -> ClassPlan | None:
        return self.plans.current(self._offered)

    @property
    def chosen_step(self) -> int | None:
        return next(iter(self.steps.selected_rows()), None)

    def offer(self, plans: ShelfContents[ClassPlan]) -> None:
        self._offered, self._trouble = list(plans.items.values()), next(iter(plans.damaged.values()), "")
        self.plans.rows.update([[Cell(each.title)] for each in self._offered])
        self.plans.fit(1, _LISTED - 1)  # which leaves a row for headings, and this table has none
        self.plans.selectRow(max(self.plans.currentIndex().row(), 0))
        self._describe()

    def show_progress(self, progress: PlanProgress | None, now: datetime) -> None:
        moved = progress != self.progress
        self.progress = progress
        self.setCurrentIndex(0 if progress is None else 1)
        if progress is None:
            return
        self.pace.setText(progress.pace(now))
        self.steps.rows.update([_cells(progress, position) for position in range(len(progress.plan.steps))])
        if moved:
            self._show_moves(progress)

    def _show_moves(self, progress: PlanProgress) -> None:
        following = progress.following
        self.title.setText(progress.plan.title)
        self.back.setEnabled(progress.previous is not None)
        self.next.setEnabled(following is not None)
        self.next.setText("Next →" if progress.step else "Begin →")
        if following is None:
            self.coming.setText("That was the last step.")
        else:
            step = progress.plan.steps[following]
            self.coming.setText(f"Coming next: {step.noun.lower()}, “{step.name}”")
        self.steps.clearSelection()
        self.go.setEnabled(False)
        for position in (following, progress.place.at):
            self.steps.scrollTo(self.steps.rows.index(max(position or 0, 0), 0))

    def _describe(self) -> None:
        plan = self.chosen_plan
        self.use.setEnabled(plan is not None)
        self.edit.setEnabled(plan is not None)
        self.about.write([prose.paragraph(self._trouble, theme.tokens().bad), *(_outline(plan) if plan else ())])


def _outline(plan: ClassPlan) -> Iterator[str]:
    t = theme.tokens()
    yield prose.paragraph(plan.summary, pixels=Type.LEAD)
    yield prose.heading(plan.extent)
    for step in plan.steps:
        if not isinstance(step, RevealStep):
            yield prose.paragraph(f"{step.noun}: {step.name}", t.muted, after=3)


def _cells(progress: PlanProgress, position: int) -> list[Cell]:
    t, step, place = theme.tokens(), progress.plan.steps[position], progress.place
    here, done = position == place.at, position in place.visited
    mark, wash = ("→ ", t.accent) if here else ("✓ " if done else "", "")
    ink = t.accent if here else t.muted if done else t.text
    return [
        Cell(f"{mark}{position + 1}", ink, wash, here),
        Cell(step.noun, t.accent if here else t.muted, wash),
        Cell(step.name, ink, wash, here),
        Cell(f"{step.minutes}′" if step.minutes else "", t.muted, wash),
    ]
