"""The shape of an exam: its length, its time, its pass mark, its documents and the weight of each chapter."""

from msgspec import Struct, field

from floorsim.course import syllabus
from floorsim.course.syllabus import SourceDocument

OTHER_SOURCES = tuple(each for each in SourceDocument if each is not SourceDocument.MANUAL)


class ExamPlan(Struct, frozen=True):
    """An exam asks what is in the Floor Broker Manual, and in its `other_sources`.

    A chapter with too few questions from those documents gives up its weight to the others.
    """

    questions: int = 100
    minutes: int = 150
    pass_mark: int = 70  # in percent
    weights: dict[str, int] = field(default_factory=lambda: {each.id: each.weight for each in syllabus.CHAPTERS})
    other_sources: tuple[SourceDocument, ...] = ()

    @property
    def is_full(self) -> bool:
        """Whether it has the standard length, time and weights. Its pass mark and other documents may be any."""
        return (self.questions, self.minutes, self._weighted) == (FULL.questions, FULL.minutes, FULL._weighted)

    @property
    def _weighted(self) -> dict[str, int]:
        """The chapters that have any weight. A stored plan does not name a chapter that is newer than it."""
        return {chapter: weight for chapter, weight in self.weights.items() if weight}

    def asks_from(self, source: SourceDocument | None) -> bool:
        return source is SourceDocument.MANUAL or source in self.other_sources


FULL = ExamPlan()
SHORT = ExamPlan(20, 30)
PLANNED = (FULL, SHORT, ExamPlan(10, 15), ExamPlan(5, 8))  # the papers that a study plan sets, the longest first
