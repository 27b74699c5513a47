"""The debrief of a part in a pit."""

from floorsim.pit.grading.debrief import PitDebrief
from floorsim_ui.kit.widgets import column, label, lead_button
from floorsim_ui.screens.navigator import TraineeScreen


class PitDebriefScreen(TraineeScreen):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.onward = label(look="strong"), lead_button("Continue")
        self.setLayout(column(self.title, self.onward))

    def review(self, title: str, debrief: PitDebrief, onward: str) -> None:
        self.title.setText(f"{title}: {debrief.grade.score} out of 100")
        self.onward.setText(onward)
