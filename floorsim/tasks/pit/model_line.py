"""Plays a part in a pit as a model of its role would, in step mode."""

from floorsim.engine import commands as c
from floorsim.pit.admission import PersonsStep
from floorsim.pit.bots import brokers, clerks
from floorsim.pit.desks import duties
from floorsim.pit.places import PitRole
from floorsim.pit.solo import model_official
from floorsim.pit.solo.model_maker import ModelMaker
from floorsim.pit.talk import pit_talk
from floorsim.sim.journal.entries import Answer, TraineeStep
from floorsim.tasks.pit.part import PartRunner


def play(runner: PartRunner) -> list[TraineeStep]:
    """Play a new part to its close, and return the steps that do so. A maker's and the Official's are talk lines."""
    role, maker, sent = runner.task.role, ModelMaker(), list[TraineeStep]()
    while not runner.finished:
        step = _next_step(runner, role, maker)
        if step is None:
            sent.append(c.Wait())
            runner.stop_clock()
            for fresh in runner.waiting():
                if fresh and role.makes_markets:
                    maker.listen(runner.unfaded())
        else:
            sent.append(step if isinstance(step, c.AnyBrokerCommand) else Answer(pit_talk.phrase(step, runner.view())))
            runner.send(sent[-1])
    return sent


def _next_step(runner: PartRunner, role: PitRole, maker: ModelMaker) -> PersonsStep | None:
    if role is PitRole.BROKER:
        return _brokers(runner)
    if role is PitRole.CLERK:
        return clerks.lawful_step(runner.session.record, runner.task.who)
    return maker.next_step(runner.unfaded()) if role.makes_markets else model_official.next_step(runner.unfaded())


def _brokers(runner: PartRunner) -> PersonsStep | None:
    """The solver's move from his seat, which sees only what he does."""
    record, who = runner.session.record, runner.task.who
    head = record.history_of(who).head
    if head.floor.finished or duties.is_idle(head.floor):
        return None
    step = head.best_move.command
    is_answering = any(broker == who for broker, _ in record.waiting)
    if isinstance(step, c.Wait | c.StandBy) or (is_answering and not isinstance(step, c.Show | c.Disclose)):
        return None
    if isinstance(step, c.Finish) and brokers.waits_for_his_clerk(record, who):
        return None
    assert isinstance(step, c.AnyBrokerCommand)
    return step
