"""The shape of an exam: its length, its time, its pass mark and the weight of each chapter."""

from msgspec import Struct, field

from floorsim.course import syllabus


class ExamPlan(Struct, frozen=True):
    questions: int = 100
    minutes: int = 150
    pass_mark: int = 70  # in percent
    weights: dict[str, int] = field(default_factory=lambda: {each.id: each.weight for each in syllabus.CHAPTERS})


SHORT = ExamPlan(20, 30)
