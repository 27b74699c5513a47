"""`floorsim drill` and `floorsim solve`: situation files out."""

from pathlib import Path

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine.equities.floor import EquitiesFloor
from floorsim.engine.equities.pairing import nearest_price
from floorsim.engine.events import Breached
from floorsim.market.prices import dollars
from floorsim.training import debrief, drill, situation_file, solver, staging, topics
from floorsim.training.dice import draw
from floorsim.training.documents import InputError
from floorsim.training.history import Moment
from floorsim.training.situation import Situation


def list_topics() -> None:
    print(*(topic.name for topic in topics.TOPICS), sep="\n")


def write(name: str, seed: int, count: int, level: int | None, folder: Path | None) -> None:
    """Drills on a topic, or the one that a code names: into a folder, or with none to standard output."""
    if not topics.find(name) and (coded := topics.decode(name)):
        picks = [coded]
    else:
        # Nearby seeds give unrelated runs, and a run starts on the first of two look-alikes.
        first = 2 * int(draw("run", seed) * topics.SEEDS / 2)
        picks = [topics.choose([topics.named(name)], first + number, level) for number in range(count)]
    if folder is None and len(picks) > 1:
        raise InputError("--out", "is needed for more than one drill")
    for number, pick in enumerate(picks, 1):
        text = situation_file.dumps(pick.situation())
        if folder is None:
            print(text, end="")
            continue
        path = folder / f"{number:0{max(len(str(count)), 3)}d}-{pick.code}.toml"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if path.exists() and path.read_bytes() != text.encode():
                raise InputError(str(path), "is already there and differs; move it, or choose another folder")
            path.write_bytes(text.encode())
        except OSError as error:
            raise InputError(str(path), f"cannot be written ({error.strerror})") from error
        print(path)


def solve(path: Path, after: int) -> None:
    """Print the situation with the solver's line as its steps. With no ticket, only a stock's price is chosen."""
    try:
        record = situation_file.load(path)
        if after > len(record.steps):
            raise InputError("--after", f"the file has {len(record.steps)} steps, not {after}")
    except InputError as error:
        raise InputError(str(path), str(error)) from error
    if record.equities:
        print(_lawful_auctions(record), end="")
        return
    if not record.tickets:
        print(situation_file.dumps(record), end="")
        return
    situation = staging.staged(record)
    solved = drill.model(
        situation, staging.recorded(structs.replace(record, steps=record.steps[:after]), situation.cues)
    )
    print(situation_file.dumps(debrief.Timeline(solved).situation(0)) + _why_no_cross(solved.history.head), end="")


def _lawful_auctions(record: Situation) -> str:
    """The file, with each opening or close that is in breach moved to the nearest lawful price."""
    floor, steps, remarks = EquitiesFloor(record.post()), list(record.steps), ""
    for number, step in enumerate(steps):
        command = step.command
        if isinstance(command, c.Open | c.Close) and isinstance(first := floor.fork().apply(command)[0], Breached):
            price = nearest_price(floor.post, command.price, closing=isinstance(command, c.Close))
            remedy = "No price would do." if price is None else f"The nearest lawful price is {dollars(price)}."
            remarks += f"# Step {number + 1}: {first.ruling.finding} {remedy}\n"
            steps[number] = structs.replace(step, command=structs.replace(command, price=price or command.price))
        floor.apply(steps[number].command)
    return situation_file.dumps(structs.replace(record, steps=tuple(steps))) + remarks


def _why_no_cross(last: Moment) -> str:
    line, tickets = last.line(), last.floor.tickets.values()
    if any(isinstance(moment.step, c.Cross) for moment in line) or not any(
        a.opposes(b) for a in tickets for b in tickets
    ):
        return ""
    reasons = (reason for moment in reversed(line) for reason in solver.obstacles(moment.before.floor))
    return f"# No cross is lawful: {next(reasons, c.Reason.NO_ROOM).label}.\n"
