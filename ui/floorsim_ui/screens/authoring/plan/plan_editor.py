"""The editor of a class plan: its form, and beside it the open step as the room will get it."""

from floorsim.authoring.forms import fields
from floorsim.authoring.forms.fields import Record
from floorsim.authoring.subjects import Subject
from floorsim.class_plans import plan_file
from floorsim.class_plans.plan_file import ClassPlan
from floorsim.class_plans.steps import SettingStep
from floorsim.files.errors import InputError
from floorsim.storage.content.library import Content, Library
from floorsim_ui.kit.theme import Space
from floorsim_ui.kit.widgets import NARROW_MARGINS, Panel, ShortLabel, button, column, row
from floorsim_ui.kit.zoom import ZoomedScreen
from floorsim_ui.screens.authoring.editor import Editor
from floorsim_ui.screens.authoring.plan.hour_strip import HourStrip, minutes_by_kind
from floorsim_ui.screens.authoring.plan.step_preview import StepPreview

_HOW = "Add a step, or open one, and it shows here. A good hour asks, reveals, discusses, and then drills."


class PlanEditor(Editor, ZoomedScreen):
    def __init__(self, library: Library) -> None:
        super().__init__(library)
        self._seed = 0
        self.preview, self.again = StepPreview(), button("Draw other numbers", self._draw_again, "quiet")
        self.strip, self.shares = HourStrip(), ShortLabel(look="muted")
        self.title.setText("Class plan")
        self.trial.setText("Try its tasks")
        self._fields = Panel("The plan", (self.form, 1), margin=Space.M)
        below = column(row((self.shares, 1), self.again), self.strip)
        self._beside = Panel("What the room will get", (self.preview, 1), below, margin=Space.M)
        self.setLayout(column(self.bar(), (row((self._fields, 4), (self._beside, 5)), 1), margins=NARROW_MARGINS))
        self.form.folded.connect(lambda: self.show_item(self.checked.item))

    def open(self, subject: Subject, draft: Record, key: str = "", draft_key: str = "") -> None:
        super().open(subject, draft, key, draft_key)
        if draft.get("steps"):
            self.form.reveal(("steps", 0))
            self.show_item(self.checked.item)

    def show_item(self, item: Content | None) -> None:
        """Shows the open step, even while others are unfinished."""
        tables = fields.to_table(self.subject.form, self.form.editing.draft).get("steps", [])
        position = self.form.open_row(("steps",))
        plan = item if isinstance(item, ClassPlan) else None
        self._fields.legend(plan.extent if plan else "")
        self._beside.legend("")
        self.again.hide()
        self.strip.show_steps(plan.steps if plan else (), position)
        self.shares.setText(minutes_by_kind(plan.steps) if plan else "")
        if position is None or position >= len(tables):
            self.preview.say("list-ordered", plan.title if plan else "Your hour, step by step", _HOW)
            return
        minute = f", at minute {sum(step.minutes for step in plan.steps[:position])}" if plan else ""
        self._beside.legend(f"Step {position + 1}{minute}")
        try:
            step = plan_file.read_step(tables[position])
            self.preview.show_step(step, self._seed)
        except InputError:  # the form says what is wrong, at its field
            self.preview.say("pencil-line", "Not finished yet", "It will show here once its fields are filled in.")
        else:
            self.again.setVisible(isinstance(step, SettingStep) and not (step.exercise.drill or step.exercise.code))

    def try_out(self, part: int = 0) -> None:
        if ready := self.finish_or_show_fault():
            assert isinstance(ready[0], ClassPlan)
            try:
                self.trial_wanted.emit(ready[0].as_playlist(), part)
            except InputError as error:
                self.tell(str(error), "bad")

    def _draw_again(self) -> None:
        self._seed += 1
        self.show_item(self.checked.item)
