"""Seeded changes to the project's own samples, which keep enough of their structure to get past the first checks."""

import copy
import re
import tomllib
from decimal import Decimal
from functools import cache

from floorsim.files import codec
from floorsim.generators import topics
from support.paths import ROOT

NUMBERS = [
    0,
    1,
    2,
    5,
    99,
    100,
    101,
    99_999,
    1_000_000,
    -1,
    10**12,
    *map(Decimal, ["0.01", "0.05", "2.13", "2.95", "3.10", "-0.5"]),
]
ODDITIES = [
    "",
    " ",
    "book",
    "AMEX",
    "ı",
    "{",
    "{1/0}",
    "\0",
    "a/b",
    "٢",
    "'",
    True,
    False,
    [],
    {},
    [[]],
    [{}],
    Decimal("1e40"),
]
SPLINTERS = [
    *"\"'{}[]()=~#:,.$%-\\\n\t /*0²½ßİı٣\u202f\ufeff\0",
    "1e999",
    "9" * 30,
    "::",
    "->",
    "####",
    " at ",
    " for ",
]


def tables(folder):
    paths = sorted((ROOT / folder).glob("*.toml"))
    return [tomllib.loads(path.read_text(encoding="utf-8"), parse_float=Decimal) for path in paths]


@cache
def situations():
    """The lessons' floors, the recorded samples, and drills of every topic."""
    parts = [part for lesson in tables("lessons") for part in lesson["parts"]]
    floors = [part.get("drill") or part.get("question", part.get("puzzle", {})).get("floor") for part in parts]
    drawn = [
        codec.write(topics.choose([topic], seed).situation()) for topic in topics.TOPICS for seed in range(0, 12, 2)
    ]
    return [*filter(None, floors), *tables("tests/situations"), *drawn]


def slots(value):
    """Every table or list within a value, with each of its keys."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from slots(value[key])


class Mutator:
    def __init__(self, samples):
        self.samples = samples
        self._seen, self._beside = {}, {}  # each key's values, and the tables that are listed under it
        for holder, key in slots(samples):
            if isinstance(holder, dict):
                self._seen.setdefault(key, []).append(holder[key])
                for other in holder:
                    self._beside.setdefault(other, {})[key] = None

    def draw(self, random):
        table = copy.deepcopy(random.choice(self.samples))
        for _ in range(random.choice((1, 1, 2, 3, 5))):
            if found := list(slots(table)):
                self._change(*random.choice(found), random)
        return table

    def _change(self, holder, key, random):
        value, roll = holder[key], random.random()
        if roll < 0.12:
            del holder[key]
        elif roll < 0.17:
            holder[key] = copy.deepcopy(random.choice(ODDITIES))
        elif isinstance(holder, list) and roll < 0.7:
            holder.insert(random.randrange(len(holder)), copy.deepcopy(value) if roll < 0.4 else holder.pop(key))
        elif isinstance(holder, dict) and roll < 0.65:
            key = key if roll < 0.4 else random.choice(list(self._beside.get(key, [key])))
            taken = copy.deepcopy(random.choice(self._seen.get(key, [value])))
            lists = isinstance(holder.get(key), list) and isinstance(taken, list)
            holder[key] = holder[key] + taken[: random.randint(1, 2)] if lists else taken
        elif isinstance(value, bool):
            holder[key] = not value
        elif isinstance(value, int | Decimal):
            holder[key] = random.choice((random.choice(NUMBERS), value * 2, value + 1))
        elif isinstance(value, str):
            holder[key] = garbled(value, random)


def garbled(text, random, others=()):
    words = re.findall(r"\w+(?:\.\d+)?|.", text, re.DOTALL) or [""]
    for _ in range(random.randint(1, 3)):
        at, roll = random.randrange(len(words)), random.random()
        numbers = [n for n, word in enumerate(words) if word[:1].isdigit()]
        if roll < 0.3 and numbers:
            words[random.choice(numbers)] = str(random.choice(NUMBERS))
        elif roll < 0.5:
            words[at] = ""
        elif roll < 0.75:
            words[at] = random.choice(others or words)
        else:
            words.insert(at, random.choice(SPLINTERS))
    return "".join(words)
