"""The kind of task that is one person's part in a mock pit."""

from collections.abc import Callable, Iterable
from functools import partial

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.rules import Rule
from floorsim.files.errors import InputError, at_key
from floorsim.pit import places
from floorsim.pit.grading import debrief
from floorsim.pit.grading.debrief import PitDebrief
from floorsim.pit.places import PitRole
from floorsim.pit.session import PitSession
from floorsim.pit.views import wording
from floorsim.pit.views.view import PitView
from floorsim.sim.drill_session import Recorder
from floorsim.sim.journal.entries import Entry, TraineeStep
from floorsim.sim.journal.modes import Mode
from floorsim.sim.scoring.grade import Grade
from floorsim.sim.situations import limits, situation_file
from floorsim.sim.situations.realism import Realism
from floorsim.tasks.kind import TaskKind, WorkSummary
from floorsim.tasks.pit import closed_pits, model_line
from floorsim.tasks.pit.kept import KeptDebrief, KeptDebriefKind
from floorsim.tasks.pit.part import PartRunner, PitPart


class PitKind(TaskKind[PitPart, PartRunner]):
    name = "pit"
    content = PitPart
    view = PitView
    review = PitDebrief
    refereed = True
    has_secrets = True

    def start(self, task: PitPart, mode: Mode, journal: Iterable[Entry], record: Recorder | None) -> PartRunner:
        entries = list(journal)
        if any(entry.cuts_short for entry in entries):
            return PartRunner(task, mode, closed_pits.replay(task.pit, entries))
        return PartRunner(task, mode, PitSession(task.pit, entries, record))

    def solution(self, task: PitPart) -> list[TraineeStep]:
        return model_line.play(self.start(task, Mode.PRACTICE, (), None))

    def load(self, text: str) -> PitPart:
        task = super().load(text)
        situation = situation_file.checked(task.pit.situation)
        roles = places.roles(situation)
        brokers, clerks = {place for place, role in roles.items() if role is PitRole.BROKER}, task.pit.clerks
        if roles.keys() & clerks or len(set(clerks.values())) < len(clerks):
            raise InputError(at_key("pit"), "a clerk needs a place and a broker of his own")
        if not {*roles, *clerks} >= {task.who, *task.pit.people} or not brokers >= {task.pit.lead, *clerks.values()}:
            raise InputError(at_key("pit"), "it names a place that its floor does not have")
        if task.pit.solo and list(task.pit.people) != [task.who]:
            raise InputError(at_key("pit"), "a pit that is played alone has one person in it")
        return structs.replace(task, pit=structs.replace(task.pit, situation=situation))

    def replay_move(self, runner: PartRunner, entry: Entry) -> Callable[[], None]:
        return partial(runner.play_again, entry)

    def check_limits(self, task: PitPart) -> None:
        limits.check_play(task.pit.situation)

    def title(self, task: PitPart) -> str:
        return task.title if task.pit.solo else ""

    def realism(self, task: PitPart) -> Realism:
        return task.pit.situation.realism

    def with_realism(self, task: PitPart, realism: Realism) -> PitPart:
        situation = structs.replace(task.pit.situation, realism=realism)
        return structs.replace(task, pit=structs.replace(task.pit, situation=situation))

    def has_answer(self, runner: PartRunner) -> bool:
        own = (entry for entry in runner.journal if runner.session.record.was_taken_by(runner.task.who, entry))
        return any(not isinstance(entry.step, c.Finish) for entry in own)

    def evidence(self, runner: PartRunner, grade: Grade, about: str) -> dict[str, bool]:
        return debrief.evidence(runner.session.record, runner.task.who, grade)

    def summary(self, runner: PartRunner) -> WorkSummary:
        record, who = runner.session.record, runner.task.who
        own = (entry for entry in reversed(record.journal) if record.was_taken_by(who, entry))
        said = (line for entry in own for line in wording.lines(record, entry, who)[:1] if line.speaker)
        latest, breaches = next(said, None), tuple(rule.title for _, rule in self.breaches(runner))
        words, step = (latest.text, latest.number) if latest else ("", 0)
        return WorkSummary(last=words, answer=record.roles[who].label, step=step, breaches=breaches)

    def breaches(self, runner: PartRunner) -> list[tuple[int, Rule]]:
        moments = runner.session.record.history_of(runner.task.who).moments
        return [(number, breach.ruling.rule) for number, moment in moments.items() for breach in moment.breaches]

    def extract(self, runner: PartRunner) -> KeptDebrief:
        return KeptDebrief(runner.debrief(), self.realism(runner.task))

    def seat_review(self, runner: PartRunner) -> PitDebrief:
        return runner.debrief()


KINDS = (PitKind(), KeptDebriefKind())
