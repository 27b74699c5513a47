"""Rules on the steps recorded in a situation, as data or in words."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.arithmetic import opening_auction
from floorsim.engine.electronic import explanation, opra
from floorsim.engine.equities import explanation as equities
from floorsim.engine.equities.floor import EquitiesFloor
from floorsim.engine.equities.post import Post, Session
from floorsim.engine.floor import Floor
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.series import Phase, Top
from floorsim.sim.situations.situation import Situation
from floorsim.sim.talk import step_words
from floorsim.sim.wording import desk_words, floor_words, market_words

Json = dict[str, Any]
_NARRATED = e.Execution | e.LegTraded | e.Waited | e.News | e.Refused


def result(situation: Situation) -> Json:
    """The trades, breaches, rulings and final market, as `floorsim check --json` gives them."""
    floor = situation.floor()
    found: Json = {"trades": [], "breaches": [], "rulings": [], "reviews": []}
    for step, recorded in enumerate(situation.steps, 1):
        events = floor.apply(recorded.command, recorded.at)
        found["rulings"] += [{"step": step, **_ruling(ruling, lawful)} for ruling, lawful in _rulings(floor, events)]
        named = dict.fromkeys((x.ruling.rule.name, x.who) for x in events if isinstance(x, e.Breached))
        found["breaches"] += [{"step": step, "rule": name, "who": who} for name, who in named]
        for event in events:
            if isinstance(event, e.Execution | e.LegTraded) and not floor.series[event.series].legs:
                trade = {"step": step, "buyer": event.buyer, "seller": event.seller}
                trade |= {"price": dollars(event.price), "size": event.size}
                found["trades"].append(trade | {"series": event.series} if len(floor.series) > 1 else trade)
            elif isinstance(event, e.Auctioned) and event.series == floor.first:
                held = event.auction
                found["opening"] = {"opened": held.opens, "price": _price(held.price), "volume": held.volume}
        if isinstance(floor, EquitiesFloor):
            _note_auction(found, floor.post, recorded.command, events)
        elif isinstance(recorded.command, c.Review):
            found["reviews"].append(_review(events[0]))
        elif isinstance(recorded.command, c.Open | c.LateOpen):
            opened = floor.series[floor.first].phase is Phase.OPEN
            found.setdefault("opening", {"opened": opened, "price": None, "volume": 0})
    return found | (_post_at_the_end(floor.post) if isinstance(floor, EquitiesFloor) else _at_the_end(floor))


def _note_auction(found: Json, post: Post, command: c.Command, events: list[e.Event]) -> None:
    """A stock's last opening or close. A step that was refused leaves an earlier one standing."""
    if isinstance(command, c.Open | c.Close):
        key, done = ("closing", "closed") if isinstance(command, c.Close) else ("opening", "opened")
        happened = post.session is Session.CLOSED if key == "closing" else not post.session.awaits_opening
        volume = events[0].pairing.volume if isinstance(events[0], e.Paired) else 0
        if key not in found or not isinstance(events[0], e.Refused):
            found[key] = {done: happened, "price": _price(command.price if volume else None), "volume": volume}


def _post_at_the_end(post: Post) -> Json:
    resting = {name: entry.left for name, entry in post.entries.items()}
    return {"resting": resting, "bbo": _bbo({side: post.national(side) for side in Side}), "phase": post.session}


def _rulings(floor: Floor, events: list[e.Event]) -> Iterator[tuple[e.Ruling, bool]]:
    stages = equities.stages if isinstance(floor, EquitiesFloor) else explanation.stages
    yield from ((stage.ruling, True) for stage in stages(events))
    yield from ((x.ruling, isinstance(x, e.Upheld)) for x in events if isinstance(x, e.Breached | e.Upheld))


def _ruling(ruling: e.Ruling, lawful: bool) -> Json:
    return {
        "lawful": lawful,
        "rule": ruling.rule.name,
        "id": ruling.rule.id,
        "title": ruling.rule.title,
        "source": ruling.rule.section,
        "standing": ruling.standing,
        "finding": ruling.finding,
        "misconception": ruling.misconception or None,
        "arithmetic": floor_words.arithmetic(ruling),
    }


def _review(event: e.Event) -> Json:
    if not isinstance(event, e.Reviewed):
        return {"ruling": None, "price": None}
    return {"ruling": event.outcome, "price": _price(event.price)} | ({"fee": dollars(event.fee)} if event.fee else {})


def _at_the_end(floor: Floor) -> Json:
    resting: Counter[str] = Counter()
    for each in floor.series.values():
        for order, size in each.live():
            if order.id not in floor.holders:
                resting[order.id] += size
    series = floor.series[floor.first]
    own = opra.disseminated(series)
    found = {"resting": dict(resting), "bbo": _bbo(series.bbo), "amex": own and _bbo({**own})}
    if series.phase is not Phase.OPEN:
        pending = opening_auction.calculate(series, floor.terms, floor.ticks)
        point = pending.indicated
        found["imbalance"] = {
            "market": pending.market_imbalance,
            "total": point and point.imbalance,
            "price": point and dollars(point.price),
        }
    return found


def _bbo(tops: dict[Side, Top | None]) -> Json:
    found: Json = {}
    for side, top in tops.items():
        values = (dollars(top.price), top.size, top.market) if top else (None, None, None)
        found |= zip((side.noun, f"{side.noun}_size", f"{side.noun}_market"), values, strict=True)
    return found


def _price(cents: int | None) -> str | None:
    return None if cents is None else dollars(cents)


def in_words(name: str, situation: Situation) -> str:
    """Each step with its rulings, as `floorsim check` prints them."""
    floor = situation.floor()
    lines = [f"{name}: {situation.title}" if situation.title else name]
    if situation.equities:
        lines.append("NYSE equities. Sizes are shares.")
    faulty = []
    for step, recorded in enumerate(situation.steps, 1):
        command = recorded.command
        lines.append(f"{step:>3}. {step_words.announce(command, floor)}")
        before = floor.fork() if isinstance(command, c.QuoteAway) and not situation.equities else None
        events = floor.apply(command, recorded.at)
        at_the_desk = (line for event in events for line in desk_words.lines(event, floor))
        lines += [f"     {speaker}: {words}" if speaker else f"     {words}" for speaker, words in at_the_desk]
        lines += [f"     {floor_words.narrate(x, floor)}" for x in events if isinstance(x, _NARRATED)]
        rulings = list(_rulings(floor, events))
        if before and isinstance(moved := events[0], e.AwayMoved):
            pair = before.series[moved.series], floor.series[moved.series]
            rulings += [(opra.explain(side, *pair), True) for side in Side if pair[0].tops[side] != pair[1].tops[side]]
        for ruling, lawful in rulings:
            if not lawful:
                faulty.append(step)
            verdict = "" if lawful else f"BREACH ({ruling.rule.name}): "
            lines.append(f"     {verdict}{ruling.rule.title}")
            lines += [f"       {line}" for line in floor_words.ruling_lines(ruling)]
    if isinstance(floor, EquitiesFloor):
        lines.append(f"{floor.post.stock.name}: {market_words.post_state(floor.post)}")
    else:
        lines += [f"{each.name}: {market_words.state(floor, each)}" for each in floor.series.values() if not each.legs]
    steps = ", ".join(map(str, dict.fromkeys(faulty)))
    lines.append(f"In breach: step {steps}." if faulty else "No breach.")
    return "".join(line.replace("\n", " ") + "\n" for line in lines)  # a name or a title may hold a line break
