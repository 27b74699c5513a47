"""Writes a stock's situations briefly: "C1 buy 500 20.00 loo dmm minimum=300"."""

from floorsim.engine import events as e
from floorsim.sim.situations import situation_file

_WORDS = {"dmm": 'account = "dmm"', "tick": "tick_sensitive = true", "iso": "iso = true", "gtc": "gtc = true"}


def order(text):
    name, side, size, *rest = text.split()
    terms = [
        f"price = {word}" if word[0].isdigit() else word if "=" in word else _WORDS.get(word, f'type = "{word}"')
        for word in rest
    ]
    return ", ".join((f'id = "{name}", side = "{side}", size = {size}', *terms))


def step(text):
    verb, *rest = text.split()
    if rest[:1] in (["buy"], ["sell"]):
        return f'do = "order", {order(text)}'
    return ", ".join((f'do = "{verb}"', *(word if "=" in word else f"price = {word}" for word in rest)))


def text(book, *steps, keys="", phase="open"):
    def listed(items):
        return "[" + ", ".join(f"{{{item}}}" for item in items) + "]"

    head = f'format = 1\nvenue = "nyse-equities"\nphase = "{phase}"\n{keys}'
    return f"{head}\nbook = {listed(map(order, book))}\nsteps = {listed(map(step, steps))}\n"


def situation(*args, **rest):
    return situation_file.loads(text(*args, **rest))


def story(*args, **rest):
    """Every event but the explanations, and then what is left."""
    record = situation(*args, **rest)
    floor, told = record.floor(), []
    for event in (event for each in record.steps for event in floor.apply(each.command)):
        match event:
            case e.Traded():
                told.append((event.buyer, event.seller, event.size, event.price))
            case e.Cancelled():
                told.append(("cancel", event.id, event.size))
            case e.Rejected():
                told.append(("reject", event.id, event.ruling.rule.name))
            case e.Breached():
                told.append(("breach", event.ruling.rule.name))
            case e.Refused():
                told.append("refused")
    return [*told, {name: entry.left for name, entry in floor.post.entries.items()}]
