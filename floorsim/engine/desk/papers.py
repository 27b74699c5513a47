"""Changes a ticket's paperwork, and charges its broker with a lapse in it."""

from msgspec import structs

from floorsim.engine import events as e
from floorsim.engine.events import Event, Ruling
from floorsim.engine.state.broker_state import Broker
from floorsim.engine.state.floor_state import FloorState


def change(broker: Broker, name: str, **changes: object) -> None:
    broker.papers = broker.papers | {name: structs.replace(broker.papers[name], **changes)}


def breach(floor: FloorState, broker: Broker, name: str, ruling: Ruling) -> list[Event]:
    return e.breaches(broker.name, floor.key(broker.papers[name].order.series), [ruling], name)


def breach_once(floor: FloorState, broker: Broker, name: str, ruling: Ruling) -> list[Event]:
    """One lapse can spoil every later step on its ticket, and is called only at the first."""
    charged = broker.papers[name].charged
    if ruling.rule.id in charged:
        return []
    change(broker, name, charged=charged | {ruling.rule.id})
    return breach(floor, broker, name, ruling)
