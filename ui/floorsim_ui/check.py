"""`floorsim check`: rules on the steps recorded in situation files."""

import json
import sys
from pathlib import Path
from typing import Any

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.market.prices import dollars
from floorsim.training import situation_file, speech
from floorsim.training.documents import InputError
from floorsim.training.situation import Situation


def run(files: list[str], as_json: bool) -> int:
    """Print each file's result. Returns 2 if any could not be read, whatever the breaches."""
    status = 0
    for name in files:
        try:
            situation = situation_file.load(Path(name))
        except InputError as error:
            status = 2
            if as_json:
                print(json.dumps({"file": name, "error": f"{name}: {error}"}))
            else:
                print(f"{name}: {error}", file=sys.stderr)
            continue
        print(json.dumps({"file": name, **result(situation)}) if as_json else in_words(name, situation))
    return status


def result(situation: Situation) -> dict[str, Any]:
    floor = situation.floor()
    trades, breaches, rulings = [], [], []
    for step, recorded in enumerate(situation.steps, 1):
        for event in floor.apply(recorded.command):
            if isinstance(event, e.Execution):
                trade = {"step": step, "buyer": event.buyer, "seller": event.seller}
                trade |= {"price": dollars(event.price), "size": event.size}
                trades.append(trade | {"series": event.series} if len(floor.series) > 1 else trade)
            elif isinstance(event, e.Breached | e.Upheld):
                rule, lawful = event.ruling.rule, isinstance(event, e.Upheld)
                if not lawful and {"step": step, "rule": rule.name} not in breaches:
                    breaches.append({"step": step, "rule": rule.name})
                rulings.append(
                    {
                        "step": step,
                        "lawful": lawful,
                        "rule": rule.name,
                        "title": rule.title,
                        "source": rule.section,
                        "standing": rule.standing,
                        "finding": event.ruling.finding,
                        "misconception": event.ruling.misconception or None,
                        "arithmetic": speech.arithmetic(event.ruling),
                    }
                )
    resting: dict[str, int] = {}
    for series in floor.series.values():
        resting |= {entry.order.id: entry.left for entry in series.book if entry.order.id not in floor.tickets}
        resting |= {order.id: order.size for order in series.stops.values()}
    return {"trades": trades, "breaches": breaches, "resting": resting, "rulings": rulings}


def in_words(name: str, situation: Situation) -> str:
    floor = situation.floor()
    lines = [f"{name}: {situation.title}" if situation.title else name]
    faulty = []
    for step, recorded in enumerate(situation.steps, 1):
        command = recorded.command
        if isinstance(command, c.Respond):
            said = f"{command.who}{' (together)' if command.together else ''}: {speech.response(command)}"
        elif isinstance(command, c.BrokerCommand):
            said = f"Broker: {speech.phrase(command, floor.held())}"
        else:
            said = f"Market: {c.verb(command)}"
        lines.append(f"{step:>3}. {said}")
        for event in floor.apply(command):
            if isinstance(event, e.Breached | e.Upheld):
                rule = event.ruling.rule
                if isinstance(event, e.Breached):
                    faulty.append(step)
                verdict = f"BREACH ({rule.name})" if isinstance(event, e.Breached) else "Lawful"
                lines.append(f"     {verdict}: {rule.title}")
                lines += [f"       {line}" for line in speech.ruling_lines(event.ruling)]
            elif text := speech.narrate(event):
                lines.append(f"     {text}")
    steps = ", ".join(map(str, dict.fromkeys(faulty)))
    lines.append(f"In breach: step {steps}." if faulty else "No breach.")
    return "\n".join(lines) + "\n"
