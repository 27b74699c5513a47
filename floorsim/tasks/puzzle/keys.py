"""A puzzle's blanks and their right answers, read off the engine's events."""

from collections import Counter
from collections.abc import Callable

from msgspec import structs

from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.arithmetic import opening_auction
from floorsim.engine.electronic import errors, explanation, opra, rules
from floorsim.engine.electronic.explanation import Stage
from floorsim.engine.equities import explanation as equities
from floorsim.engine.floor import Floor
from floorsim.engine.rules import RIVAL, Reading, Standing
from floorsim.market.orders import Side
from floorsim.market.prices import dollars
from floorsim.market.series import AMEX, Phase
from floorsim.sim.situations.puzzle_kinds import PuzzleKind
from floorsim.tasks.puzzle import changes, instructions
from floorsim.tasks.puzzle.blanks import NO, YES, YES_NO, Answers, Blank, Key, PuzzleRun, Unit, count, fate_of
from floorsim.tasks.puzzle.equities_keys import KEYS as EQUITIES_KEYS
from floorsim.tasks.puzzle.puzzle import Puzzle

NO_MARKET = "nobody"
ON_A_TRADE, ON_THE_QUOTE, SHUT = OPENINGS = ("opens on a trade", "opens on the quote", "does not open")
OUTCOMES = {
    e.Outcome.STANDS: "stands: no obvious error",
    e.Outcome.LATE: "stands: the notice is late",
    e.Outcome.ADJUST: "adjust",
    e.Outcome.BUST: "bust",
}
_RIVALS = {
    e.Divided: (RIVAL, Reading(forty_to_nearest=True), Reading(small_by_balance=True)),
    e.Paired: (Reading(offsets_only=True),),
}


def play(puzzle: Puzzle) -> PuzzleRun:
    """Put a puzzle's steps through the engine."""
    floor = puzzle.floor.floor()
    run = PuzzleRun([floor])
    if puzzle.duty:
        run.stages.append([Stage(ruling) for _, ruling in puzzle.duty.verdicts().values()])
    for step in puzzle.floor.steps:
        before, floor = floor, floor.fork()
        events = floor.apply(step.command, step.at)
        run.floors.append(floor)
        run.events.append(events)
        stages = list(equities.stages(events) if puzzle.kind.equities else explanation.stages(events))
        stages += [Stage(x.ruling) for x in events if isinstance(x, e.Breached)]
        if order := puzzle.instructed(step.command):
            stages.insert(0, Stage(instructions.ruling(order)))
        run.stages.append(stages + _opra_stages(before, floor) if puzzle.kind is PuzzleKind.OPRA else stages)
    return run


def house_key(puzzle: Puzzle, run: PuzzleRun | None = None) -> Key:
    """The key under floorsim's own reading of the rules."""
    return _KEYS[puzzle.kind](puzzle, run or play(puzzle))


def key(puzzle: Puzzle, run: PuzzleRun) -> Key:
    """The key, with the answer under each rival reading as well."""
    found = house_key(puzzle, run)
    happened = {type(event) for events in run.events for event in events}
    for reading in (reading for event, rivals in _RIVALS.items() if event in happened for reading in rivals):
        rival = changes.floor(reading=reading)(puzzle)
        found.right += [answers for answers in house_key(rival).right if answers not in found.right]
    return found


def accepted(puzzle: Puzzle, run: PuzzleRun) -> Key:
    """The key to mark by, with two more readings of an opening.

    On one, any imbalance puts the opening at the edge of the band. An edge at which nothing trades is no answer, since
    the manual has Amex open on a trade where it can. On the other, only one maker's own quote can be of legal width.
    Both stay out of `key`, which decides what a seed draws.
    """
    found, held = key(puzzle, run), last_auction(run)
    if puzzle.kind is PuzzleKind.OPENING and held:
        found.right += [answers for edge in held.edges if (answers := _opened_at(edge)) not in found.right]
        if held.only_together:
            found.right.append(_no_opening_trade(SHUT))
    return found


def _opra_stages(before: Floor, after: Floor) -> list[Stage]:
    """An explanation of each side of the quote that a step may have changed."""
    old, new = before.series[before.first], after.series[after.first]
    sides = [side for side in Side if (old.tops[side], old.book.best(side)) != (new.tops[side], new.book.best(side))]
    if not sides and old.away != new.away:
        sides = [side for side in Side if new.bbo[side]]
    return [Stage(opra.explain(side, old, new)) for side in sides]


def _allocation(puzzle: Puzzle, run: PuzzleRun) -> Key:
    """The key to how many contracts of the last order each party gets."""
    last = puzzle.commands[-1]
    assert isinstance(last, c.Submit)
    order, before, stages = last.order, run.floors[-2], run.stages[-1]
    series, side = before.series_named(order.series), order.side.other
    resting = sorted((x for x in series.book.orders.values() if x.order.side is side), key=lambda x: side.rank(x.price))
    blanks = [Blank(x.order.id, f"{x.order.id}, at {dollars(x.price)}") for x in resting]
    blanks += [
        Blank(quote.id, f"{quote.id} (away), at {dollars(price)}")
        for quote in series.away.values()
        if quote.size(side) and (price := quote.price(side)) is not None
    ]
    fills: Counter[str] = Counter()
    for trade in run.events[-1]:
        if isinstance(trade, e.Traded) and order.id in (trade.buyer, trade.seller):
            fills[trade.seller if trade.buyer == order.id else trade.buyer] += trade.size
    rest = Blank(order.id, f"{order.id} itself, left unfilled")
    fills[rest.key] = order.size - fills.total()
    # A party who gets nothing was shut out by the last stage that filled anyone.
    filling = [stage for stage in stages if stage.fills] or stages
    last_rule = filling[-1].ruling.rule if filling else rules.LIMIT
    deciding = {party: stage.ruling.rule for stage in stages for party in stage.fills}
    unsettled = next((n for n, stage in enumerate(stages) if stage.ruling.standing is Standing.OPEN), None)
    settled = {party for stage in stages[:unsettled] for party in stage.fills}
    blanks.append(rest)
    return Key(
        blanks,
        [{blank.key: count(fills[blank.key]) for blank in blanks}],
        {blank.key: deciding.get(blank.key, last_rule) for blank in blanks},
        frozenset(blank.key for blank in blanks if unsettled is not None and blank.key not in settled),
    )


def _fate(puzzle: Puzzle, run: PuzzleRun) -> Key:
    """The key to what became of one order."""
    name = puzzle.subject
    sizes = fate_of(name, run)
    sizes["working"] = sum(series.left(name) for series in run.floors[-1].series.values())
    labels = {"here": "Filled on Amex", "away": "Filled away", "working": "Still working", "cancelled": "Cancelled"}
    plain = [rules.CUSTOMERS, rules.PRO_RATA, rules.QUOTE, rules.LIMIT]
    if not _shared_an_auction(name, run):
        plain.append(rules.AUCTION_SHARES)
    used = [rule for rule in run.rules() if rule not in plain]
    rulings = [stage.ruling for stages in run.stages for stage in stages if stage.ruling.rule in used]
    return Key(
        [Blank(each, label) for each, label in labels.items()],
        [{each: count(sizes[each]) for each in labels}],
        dict.fromkeys(labels, used[-1] if used else rules.LIMIT),
        frozenset(labels if any(ruling.standing is Standing.OPEN for ruling in rulings) else ()),
    )


def _shared_an_auction(name: str, run: PuzzleRun) -> bool:
    """Whether an order had company on the side of an auction that was left over."""
    held = last_auction(run)
    sent = [x.order for events in run.events for x in events if isinstance(x, e.Rested)]
    orders = [*(order for series in run.floors[0].series.values() for order, _ in series.live()), *sent]
    order = next((each for each in orders if each.id == name), None)
    if not (held and held.best and order):
        return False
    point = held.best[0]
    return (point.buying if order.side is Side.BUY else point.selling) not in (point.volume, order.size)


def _opra(puzzle: Puzzle, run: PuzzleRun) -> Key:
    """The key to the bid and the offer that OPRA shows in the end."""
    series = run.floors[-1].series[run.floors[-1].first]
    markets = (AMEX, *series.away)
    found = Key([], [{}], {})
    for side, top in series.bbo.items():
        noun, shown = side.noun, (f"{side.noun} market", markets)
        found.blanks += [
            Blank(f"{noun} market", f"Whose {noun}?", Unit.CHOICE, (*markets, NO_MARKET)),
            Blank(noun, f"The {noun}", Unit.PRICE, after=shown),
            Blank(f"{noun} size", f"The {noun}'s size", after=shown),
        ]
        answers = (top.market, dollars(top.price), str(top.size)) if top else (NO_MARKET, "", "")
        keys = [blank.key for blank in found.blanks[-3:]]
        found.right[0] |= zip(keys, answers, strict=True)
        found.deciding |= zip(keys, (rules.OPRA_DISPLACED, rules.OPRA_PRICE, rules.OPRA_SIZE), strict=True)
    return found


def last_auction(run: PuzzleRun) -> opening_auction.OpeningAuction | None:
    """The last opening auction that was tried in the puzzle's series, if any."""
    held = (x for events in reversed(run.events) for x in reversed(events) if isinstance(x, e.Auctioned))
    return next((each.auction for each in held if each.series == run.floors[0].first), None)


def _opened_at(point: opening_auction.Point) -> Answers:
    price, imbalance = dollars(point.price), count(abs(point.imbalance))
    return {"opens": ON_A_TRADE, "price": price, "volume": str(point.volume), "imbalance": imbalance}


def _no_opening_trade(opens: str) -> Answers:
    return {"opens": opens, "price": "", "volume": "", "imbalance": ""}


def _opening(puzzle: Puzzle, run: PuzzleRun) -> Key:
    """The key to whether the series opens, and on what trade."""
    held, traded = last_auction(run), ("opens", (ON_A_TRADE,))
    blanks = [
        Blank("opens", "The series", Unit.CHOICE, OPENINGS),
        Blank("price", "The opening price", Unit.PRICE, after=traded),
        Blank("volume", "Contracts traded", after=traded),
        Blank("imbalance", "The imbalance at that price", after=traded),
    ]
    opened = run.floors[-1].series[run.floors[-1].first].phase is Phase.OPEN or (held is not None and held.opens)
    right = [_opened_at(point) for point in (held.best if held else ())]
    quiet = _no_opening_trade(ON_THE_QUOTE if opened else SHUT)
    deciding = dict.fromkeys(quiet, rules.OPENING_PRICE) | {"opens": rules.LEGAL_WIDTH if held else rules.LATE_OPEN}
    disputed = frozenset(("price", "volume", "imbalance") if held and held.inverted else ())
    return Key(blanks, right or [quiet], deciding, disputed)


def _error(puzzle: Puzzle, run: PuzzleRun) -> Key:
    """The key to the ruling on a claim of obvious error."""
    claim, verdict = puzzle.commands[-1], run.events[-1][0]
    assert isinstance(claim, c.Review)
    assert isinstance(verdict, e.Reviewed)
    blanks = [
        Blank("ruling", "The trade", Unit.CHOICE, tuple(OUTCOMES.values())),
        Blank("price", "The adjusted price", Unit.PRICE, after=("ruling", (OUTCOMES[e.Outcome.ADJUST],))),
    ]
    right = [{"ruling": OUTCOMES[verdict.outcome], "price": "" if verdict.price is None else dollars(verdict.price)}]
    if claim.appeal:
        blanks.append(Blank("fee", "The appeal's fee, in dollars"))
        right[0]["fee"] = count(verdict.fee // 100)
    floor = run.floors[-1]
    in_time = errors.review(floor.series_named(claim.series), structs.replace(claim, minutes=0))
    if verdict.outcome is e.Outcome.LATE and isinstance(in_time, e.Reviewed) and in_time.outcome is e.Outcome.STANDS:
        right.append(right[0] | {"ruling": OUTCOMES[e.Outcome.STANDS]})  # both reasons are true
    return Key(blanks, right, {"ruling": verdict.rulings[-1].rule, "price": rules.REMEDY, "fee": rules.PANEL})


def _verdict_text(verdict: bool | int) -> str:
    if isinstance(verdict, bool):
        return YES if verdict else NO
    return str(verdict)


def _obligations(puzzle: Puzzle, run: PuzzleRun) -> Key:
    """The key to whether a maker has met the obligations to quote and to trade."""
    assert puzzle.duty is not None
    verdicts = puzzle.duty.verdicts()
    blanks = [
        Blank("quoting", "Did the maker quote enough?", Unit.CHOICE, YES_NO),
        Blank("appointment", "Enough volume in the appointment?", Unit.CHOICE, YES_NO),
        Blank("permits", "Trading permits needed"),
    ]
    right = {name: _verdict_text(verdict) for name, (verdict, _) in verdicts.items()}
    return Key(blanks, [right], {name: ruling.rule for name, (_, ruling) in verdicts.items()})


_KEYS: dict[PuzzleKind, Callable[[Puzzle, PuzzleRun], Key]] = {
    PuzzleKind.ALLOCATION: _allocation,
    PuzzleKind.FATE: _fate,
    PuzzleKind.OPRA: _opra,
    PuzzleKind.OPENING: _opening,
    PuzzleKind.ERROR: _error,
    PuzzleKind.OBLIGATIONS: _obligations,
    **EQUITIES_KEYS,
}
