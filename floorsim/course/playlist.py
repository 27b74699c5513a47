"""A playlist: tasks that an instructor sets, in order. It holds a copy of each of the instructor's own."""

from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct, structs

from floorsim.course import rulebook
from floorsim.course.exams import exam_paper
from floorsim.course.exams.exam_plan import ExamPlan
from floorsim.course.questions import bank
from floorsim.course.questions.bank import Template
from floorsim.files import codec, text_files
from floorsim.files.errors import BadValueError, InputError, about_key, at_item, at_key, within
from floorsim.files.spelling import unknown
from floorsim.generators import topics
from floorsim.generators.solo_pits import SoloPit
from floorsim.sim.journal.modes import Mode
from floorsim.sim.situations import situation_file
from floorsim.sim.situations.realism import Realism
from floorsim.sim.situations.situation import Situation
from floorsim.tasks import registry
from floorsim.tasks.registry import PackedTask
from floorsim.tasks.runners import Task

FORMAT = 1
_CODES_NAMED = 3


class Exercise(Struct, frozen=True):
    """One task of a playlist.

    It is the instructor's own `drill` or `question`, a shipped question to `ask`, a `topic`, one drill's `code`,
    or a part in a `pit` among bots.
    """

    drill: Situation | None = None
    question: Template | None = None
    ask: str = ""
    topic: str = ""
    level: Annotated[int, Meta(ge=0, le=3)] = 0  # of a topic; 0 is any
    code: str = ""
    task: Annotated[PackedTask | None, codec.UNLISTED] = None  # of a kind that has no key of its own
    pit: SoloPit | None = None

    @property
    def template(self) -> Template | None:
        """The question that the exercise asks, if it asks one."""
        return self.question or (bank.shipped().get(bank.shipped_id(self.ask)) if self.ask else None)

    @property
    def stand_in(self) -> topics.Pick | None:
        """The drill that is given instead, if the exercise's `code` is from another edition."""
        return topics.stand_in(self.code)

    def titled(self, title: str) -> str:
        """The title of an attempt at it, which says so if another drill stands in."""
        return f"{title} (in place of {self.code}, a code from another edition)" if self.stand_in else title

    def check_for_class(self) -> None:
        """Raises InputError if the exercise cannot be pushed to a live class."""
        if self.pit:
            raise InputError("", "A pit that is played alone can be set as work, but not pushed. Open a pit instead.")

    def pose(self, seed: int) -> Task:
        """The task that the exercise gives with a seed. Raises InputError if it names nothing that exists."""
        if sum(map(bool, (self.drill, self.question, self.ask, self.topic, self.code, self.task, self.pit))) != 1:
            raise BadValueError("", 'needs one of "drill", "question", "ask", "topic", "code" and "pit"')
        if self.task:
            return self.task.posed()
        if self.pit:
            return self.pit.deal(seed)
        if self.drill:
            return registry.posed_by(situation_file.checked(self.drill))
        if template := self.template:
            return bank.checked(template).pose(seed)
        if self.ask:
            raise InputError(about_key("ask"), unknown("question", self.ask, bank.shipped()))
        pick = topics.choose([topics.named(self.topic)], seed, self.level or None) if self.topic else None
        pick = pick or self.stand_in or topics.asked_for(self.code)
        if not pick:
            raise InputError(about_key("code"), f'"{self.code}" is no drill\'s code')
        return registry.posed_by(pick.situation())


class Playlist(Struct, frozen=True):
    title: str
    exercises: tuple[Exercise, ...]
    mode: Mode = Mode.PRACTICE
    minutes: Annotated[int, Meta(ge=0, le=1440)] = 0  # 0 is untimed
    pass_mark: Annotated[int, Meta(ge=0, le=100)] = 70
    format: int = FORMAT
    realism: Realism = Realism.COACHED

    def pose(self, position: int, seed: int) -> Task:
        """The task that an exercise gives with a seed, as this playlist sets it. Raises InputError."""
        return self.as_set(self.exercises[position].pose(seed))

    def as_set(self, task: Task) -> Task:
        """A task at the playlist's level of realism, unless it names a higher one itself."""
        return registry.with_realism(task, max(self.realism, registry.realism(task), key=lambda level: level.rank))

    @property
    def note(self) -> str:
        """A warning that lists the codes from another edition, if any. It names no topic, so a trainee may read it."""
        codes = list(dict.fromkeys(each.code for each in self.exercises if each.stand_in))
        if not codes:
            return ""
        listed = ", ".join(codes[:_CODES_NAMED])
        if len(codes) > _CODES_NAMED:
            listed += f" and {len(codes) - _CODES_NAMED} more"
        return (
            f'"{self.title}" names {listed}, from another edition of floorsim\'s drills. '
            "A drill on the same topic and level is given instead."
        )


def exam(plan: ExamPlan, seed: int) -> Playlist:
    """Draw a mock exam, as a playlist. Raises InputError."""
    drawn = exam_paper.draw(plan, bank.shipped(), rulebook.shipped(), seed)
    exercises = tuple(Exercise(ask=each.id) for each in drawn)
    return Playlist("Mock exam", exercises, Mode.EXAM, plan.minutes, plan.pass_mark)


def load(path: Path) -> Playlist:
    """Read and check a playlist file. Raises InputError."""
    return loads(text_files.read_text(path))


def loads(text: str) -> Playlist:
    return checked(read(text))


def read(text: str) -> Playlist:
    """Read a playlist's text without checking its exercises, which is slow. Raises InputError."""
    return codec.loads(text, Playlist, FORMAT)


def dumps(playlist: Playlist) -> str:
    return codec.dumps(structs.replace(playlist, format=FORMAT), FORMAT)


def checked(playlist: Playlist) -> Playlist:
    """Check that every exercise can be posed, and return the playlist. Raises InputError."""
    if not playlist.exercises:
        raise BadValueError(at_key("exercises"), "is empty")
    for index, exercise in enumerate(playlist.exercises):
        with within(at_item("exercises", index, heading=True)):
            exercise.pose(0)
    return playlist
