"""Files that grow in one direction at a time."""

from collections.abc import Callable
from typing import Any

from floorsim.files import toml_files
from floorsim.market.prices import dollars

Table = dict[str, Any]

_TICKETS = [
    {"id": "T1", "holder": "ACME", "side": "buy", "size": 100, "limit": "2.10"},
    {"id": "T2", "holder": "ACME", "side": "sell", "size": 100, "limit": "2.10", "account": "firm"},
]


def text(shape: str, count: int) -> str:
    return toml_files.dump(SHAPES[shape][1](count), 1)


def _order(number: int) -> Table:
    """It rests, at one of fifteen prices a side."""
    side, price = ("sell", 220 + number // 2 % 15 * 5) if number % 2 else ("buy", 200 - number // 2 % 15 * 5)
    return {"id": f"O{number}", "side": side, "size": 1 + number % 9, "price": dollars(price)}


def _flow(count: int) -> list[Table]:
    """Every fifth order trades."""
    takers = [{"side": "buy", "price": "2.90"}, {"side": "sell", "price": "1.20"}]
    return [{"do": "order", **_order(n), **(takers[n % 2] if n % 5 == 4 else {})} for n in range(count)]


def _drill(members: int = 2, **more: object) -> Table:
    crowd = [f"M{n}" for n in range(members)]
    quotes = [{"do": "respond", "who": who, "bid": "2.00", "offer": "2.20", "size": 50} for who in crowd]
    steps = [{"do": "ask"}, *quotes, {"do": "wait"}]
    return {
        "book": [_order(0), _order(1)],
        "crowd": [{"id": x} for x in crowd],
        "tickets": _TICKETS,
        "steps": steps,
    } | more


def _tickets(count: int) -> Table:
    return _drill(tickets=[_TICKETS[n % 2] | {"id": f"T{n}", "size": 10} for n in range(count)])


def _series(count: int) -> Table:
    book = [_order(n) | {"series": f"S{n // 2}"} for n in range(2 * count)]
    return _drill(series={f"S{n}": f"XYZ Apr {n + 1} call" for n in range(count)}, book=book)


def _away(count: int) -> Table:
    quote = {"bid": "2.00", "bid_size": 10, "offer": "2.20", "offer_size": 10}
    return _drill(away=[{"id": f"X{n}", **quote} for n in range(count)])


def _opening(orders: list[Table], bid: int, offer: int) -> Table:
    quote = {"account": "specialist", "owner": "S", "size": 10}
    book = [
        quote | {"id": "B", "side": "buy", "price": dollars(bid)},
        quote | {"id": "A", "side": "sell", "price": dollars(offer)},
    ]
    steps = [{"do": "override", "width": dollars(offer - bid)}, {"do": "open"}]
    return {"phase": "pre-open", "ticks": "all-penny", "book": book + orders, "steps": steps}


def _crossed(count: int) -> list[Table]:
    return [_order(n) | {"price": dollars(200 + n * 7 % 21)} for n in range(count)]


def _range(count: int) -> Table:
    """A market that is so many dollars wide."""
    wide = dollars(100 * count + 200)
    tickets = [_TICKETS[0] | {"limit": wide}, _TICKETS[1]]
    steps = [{"do": "ask"}, {"do": "respond", "who": "M0", "bid": "2.00", "offer": wide, "size": 50}, {"do": "wait"}]
    return _drill(ticks="all-penny", book=[_order(0), _order(1) | {"price": wide}], tickets=tickets, steps=steps)


def _stock(**more: object) -> Table:
    return {"venue": "nyse-equities", "stock": "2.10", **more}


# Each shape's usual count, and its file at any count.
SHAPES: dict[str, tuple[int, Callable[[int], Table]]] = {
    "orders": (20, lambda count: _drill(book=[_order(n) for n in range(count)])),
    "steps": (20, lambda count: _drill(book=[], steps=_flow(count) + _drill()["steps"])),
    "crowd": (2, _drill),
    "tickets": (2, _tickets),
    "series": (2, _series),
    "away": (2, _away),
    "range": (10, _range),
    "puzzle_orders": (
        20,
        lambda count: {
            "book": [_order(n) for n in range(count)],
            "steps": [_flow(5)[-1] | {"id": "N", "size": 5 * count}],
        },
    ),
    "puzzle_steps": (20, lambda count: {"steps": _flow(count)}),
    "opening_orders": (20, lambda count: _opening(_crossed(count), 200, 220)),
    "opening_range": (10, lambda count: _opening(_crossed(20), 200, 200 + 100 * count)),
    "stock_steps": (20, lambda count: _stock(steps=_flow(count))),
    "stock_close": (
        20,
        lambda count: _stock(
            book=[x | {"type": "loc"} for x in _crossed(count)], steps=[{"do": "close", "price": "2.01"}]
        ),
    ),
    "stock_resume": (20, lambda count: _stock(steps=[{"do": "suspend"}, *_flow(count), {"do": "resume"}])),
    "stock_open": (20, lambda count: _stock(phase="pre-open", book=_crossed(count), steps=[{"do": "open"}])),
}


_QUESTION = {"id": "q", "kind": "number", "prompt": "How many?", "explanation": "So many.", "answer": "n"}


def bank(count: int) -> str:
    question = _QUESTION | {"draw": {"n": "10 to 90"}, "floor": _drill(), "answer": "got('T1') + n"}
    return toml_files.dump({"questions": [question | {"id": f"q{n}"} for n in range(count)]}, 1)


def gift(count: int) -> str:
    """Choices, numbers and missing words in turn."""
    shapes = (
        "::Turn {n}::Who is first at {n}? {{=The book#Yes. ~M1#M1 came later. ~The specialist}}",
        "::Share {n}::What is 40% of 25 × {n}? {{#={n}0:0 =%0%0#The firm has a share.}}",
        "::Word {n}::A bid of {n} is {{=price for size ~size at price}}.",
    )
    return "\n\n".join(shapes[n % len(shapes)].format(n=n + 1) for n in range(count))


def mischief() -> dict[str, str]:
    """Files of one question each, written to waste time."""
    huge = {"draw": {"n": "1 to 999999999"}}
    never = huge | {"when": ["got('T1') < 0"]}
    questions: dict[str, Table] = {
        "huge_range": huge,
        "never_holds": huge | {"when": ["n < 0"]},
        "never_on_a_floor": never | {"floor": _drill()},
        "never_on_2000_orders": never | {"floor": SHAPES["orders"][1](2000)},
        "never_on_60_tickets": never | {"floor": _tickets(60)},
        "giant_numbers": huge | {"let": {f"x{n}": "n * n * n * n" for n in range(1000)}},
        "giant_text": {"cases": [{"n": 1, "x": "x" * 100_000}], "prompt": "{x}" * 100_000},
    }
    return {name: toml_files.dump({"questions": [_QUESTION | each]}, 1) for name, each in questions.items()}
