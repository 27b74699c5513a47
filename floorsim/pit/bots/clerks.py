"""The bots among the clerks. They follow the solver, and make no mistakes."""

from collections.abc import Iterator

from msgspec import structs

from floorsim.pit.bots import brokers
from floorsim.pit.bots.turn import PULSE, BotTurn
from floorsim.pit.desks.duties import ClerksStep
from floorsim.pit.record import PitRecord
from floorsim.sim.solver import desk_moves

_PULSES_TO_THINK = 3


def turns(record: PitRecord, at: float) -> Iterator[BotTurn]:
    for number, clerk in enumerate(record.pit.clerks):
        is_his_pulse = (round(at / PULSE) + number) % _PULSES_TO_THINK == 0
        if is_his_pulse and brokers.is_a_bots(record, clerk, at) and (step := lawful_step(record, clerk)):
            yield BotTurn(step)


def lawful_step(record: PitRecord, clerk: str) -> ClerksStep | None:
    """What the solver would have a clerk do now."""
    floor, broker = record.history_of(clerk).head.floor, record.pit.clerks[clerk]
    if floor.finished:
        return None
    for move in (*desk_moves.taking_orders(floor), *desk_moves.after_the_crowd(floor)):
        step = move.command
        if isinstance(step, ClerksStep) and step.ticket not in floor.broker.trading_out:
            return structs.replace(step, who=broker)
    return None
