"""The form for a whole situation."""

from collections.abc import Iterator
from functools import partial

from floorsim.authoring.forms import market_forms as market
from floorsim.authoring.forms import step_forms
from floorsim.authoring.forms.entry_kinds import enum_choices, name_choices, net, price, several, whole
from floorsim.authoring.forms.fields import Choice, Field, Group, Hidden, Record, RowList, Shape, Text, YesNo, rows
from floorsim.engine.chores import Chore, TimeLimits
from floorsim.engine.electronic.obligations import Maker
from floorsim.engine.quote_life import QuoteLife
from floorsim.market.prices import dollars
from floorsim.sim.situations.puzzle_kinds import PuzzleKind
from floorsim.sim.situations.realism import Realism

VENUES = {"amex-options": "NYSE Amex options", "nyse-equities": "NYSE equities"}
RIVALS = {
    "forty_to_nearest": "40% is rounded to the nearest contract",
    "one_forty_of_original": "One 40%, of the original order",
    "small_by_balance": "An order is small by its balance",
    "offsets_only": "Interest at the price only offsets the imbalance",
}
_TICKS = {"standard": "0.05, and 0.10 from 3.00", "penny": "0.01, and 0.05 from 3.00", "all-penny": "0.01"}
REALISMS = {level.value: level.label for level in Realism}
_LICENCES = {"floor": "ATP Holders", "limited": "Professional Customers too", "public": "The public too"}
_TRIGGERS = {
    "start": "At the start",
    "ask": "The trainee asks for a market",
    "official": "The trainee asks through the Official",
    "show": "The trainee bids or offers",
    "trade": "The trainee trades or crosses",
    "book": "The trainee books",
    "time": "At a time",
    "quiet": "The crowd goes quiet",
    "order": "A client gives an order by telephone",
    "write": "The trainee writes a ticket",
    "record": "The trainee records an order",
    "report": "The trainee reports a trade",
}
_MONTHS = ("Apr", "Jul", "Oct", "Jan")


def exchanges(*, equities: bool) -> tuple[str, ...]:
    """The names to offer for away markets."""
    return ("ARCA", "NASDAQ", "BATS") if equities else ("ISE", "CBOE", "PHLX", "BOX", "ARCA")


def rivals(*, equities: bool) -> dict[str, str]:
    """A venue's rival readings, in words, by key."""
    return {key: words for key, words in RIVALS.items() if (key == "offsets_only") == equities}


def situation(floor: Record) -> Iterator[Field]:
    stock = market.is_stock(floor)
    yield Choice("venue", "Venue", VENUES, "amex-options")
    phases = ("open", "pre-open", "halted", "paused", "suspended") if stock else ("open", "pre-open")
    yield Choice("phase", "Trading is", {each: each.capitalize() for each in phases}, "open")
    yield price("stock", "Last sale" if stock else "Stock", "not shown")
    if stock:
        yield Choice("last_tick", "Its tick", {"": "Not known", "plus": "Plus", "minus": "Minus"})
    else:
        yield Choice("ticks", "MPV", _TICKS, "standard")
    month = _MONTHS[len(rows(floor, "series")) % len(_MONTHS)]
    listed = (
        {"name": "XYZ", "value": "XYZ common"} if stock else {"name": month.upper(), "value": f"XYZ {month} 50 call"}
    )
    heading, noun = ("The stock's name", "name") if stock else ("Series", "series")
    tip = "" if stock else "One call, unless you add some. A spread needs two."
    yield RowList("series", heading, noun, _series, listed, _series_line, shape=Shape.PAIRS, tip=tip, rare=stock)
    if not stock:
        yield from _options_floor(floor)
    fresh = {"id": market.new_id(floor, "C"), "side": "buy"}
    yield RowList("book", "The book, earliest first", "order", partial(market.order, floor), fresh, market.order_line)
    taken = market.ids(floor, "away", "away")
    fresh = {"id": next((name for name in exchanges(equities=stock) if name not in taken), market.new_id(floor, "A"))}
    yield RowList("away", "Away markets", "market", partial(market.away, floor), fresh, market.away_line)
    if not stock:
        fresh = {"on": "ask"}
        tip = "What the crowd or the market does when the broker acts. The steps that you play become cues."
        yield RowList("cues", "Cues", "cue", partial(_cue, floor), fresh, _cue_line, tip=tip, rare=True)
    form = partial(step_forms.step, floor)
    yield RowList("steps", "What happens", "step", form, step_forms.fresh(floor), step_forms.line)
    if stock or not floor.get("tickets"):
        asked = {"kind": PuzzleKind.NYSE_RANKS.value if stock else PuzzleKind.ALLOCATION.value}
        tip = "Without it, the question goes by the last step."
        yield Group("puzzle", "The question to ask", partial(_puzzle, floor), asked, tip=tip, rare=True)
    yield Group("reading", "Rule by a rival reading", partial(_reading, stock), rare=True)
    yield from map(Hidden, ("code", "seed", "ticks") if stock else ("code",))


def _options_floor(floor: Record) -> Iterator[Field]:
    tickets = rows(floor, "tickets")
    fresh = {"id": market.new_id(floor, "T"), "side": "sell" if len(tickets) % 2 else "buy"}
    yield RowList("tickets", "Tickets", "ticket", partial(market.ticket, floor), fresh, market.ticket_line)
    fresh = {"id": market.new_id(floor, "M")}
    yield RowList("crowd", "The crowd", "member", partial(market.member, floor), fresh, market.member_line)
    fresh = {"who": next(iter(market.ids(floor, "crowd")), ""), "side": "sell"}
    tip = "What a member would trade without quoting it. It is spoken when a broker shows that price."
    form = partial(market.want, floor)
    yield RowList("wants", "What members want", "want", form, fresh, market.want_line, tip=tip, rare=True)
    fresh = {"id": market.new_id(floor, "R"), "side": "sell"}
    tip = "A firm outside the crowd, which the broker finds only by ringing round."
    form = partial(_prospect, floor)
    yield RowList("prospects", "Firms to solicit", "firm", form, fresh, _prospect_line, tip=tip, rare=True)
    tip = "With two or more, every series and every member is at one, and the broker starts at the first."
    yield RowList("posts", "Posts", "post", _post, summary=_post_line, tip=tip, rare=True)
    tip = "Shown in the debrief, passed or failed, and not before"
    yield Text("closing_note", "Closing note", "what the scene was about", lines=3, tip=tip, rare=True)
    yield Choice("class", "Class", {"equity": "Equity", "index": "Index"}, "equity", rare=True)
    yield whole("months", "Months to expiry", "1", rare=True)
    yield Choice("realism", "Realism", REALISMS, "coached", rare=True)
    yield Choice("licence", "Broker may serve", _LICENCES, "floor", rare=True)
    yield whole("volatility", "Volatility, %", "a still market", tip="With one, the stock moves by itself", rare=True)
    yield whole("minutes", "A shift of, minutes", "not a shift", rare=True)
    yield YesNo("real_time", "In real time", rare=True)
    yield Group("limits", "Limits in real time, seconds", _limits, rare=True)
    yield Group("quote_life", "A crowd's quote lapses", _quote_life, {"seconds": str(QuoteLife().seconds)}, rare=True)
    yield whole("seed", "The crowd's luck", "0", tip="Another number gives the members other moods", rare=True)
    yield whole("weight", "Specialist's weight", "2", rare=True)
    yield several("rotation", "Small orders' turn", "S1, E1", rare=True)
    yield price("widen", "Opening band, wider", "0.00", rare=True)
    yield Text("late_minutes", "Late open, minutes", "5", rare=True)
    yield Text("parity", "Parity within, seconds", "0", rare=True)
    yield RowList("risk", "Risk limits", "limit", _risk, shape=Shape.PAIRS, rare=True)
    yield Group("listing", "Quote mitigation", _listing, rare=True)


def _series(_: Record) -> Iterator[Field]:
    yield Text("name", "Short name", required=True)
    yield Text("value", "In full", required=True)


def _series_line(record: Record) -> str:
    return f"{record.get('name', '')}: {record.get('value', '')}"


def _risk(_: Record) -> Iterator[Field]:
    yield Text("name", "Maker", required=True)
    yield whole("value", "Trades", required=True)


def _post(_: Record) -> Iterator[Field]:
    yield price("stock", "Stock", required=True)
    yield several("series", "Series", "their short names", required=True)
    yield several("crowd", "Crowd", "S, M1, M2")


def _post_line(record: Record) -> str:
    return f"Stock {record.get('stock', '?')}"


def _limits(_: Record) -> Iterator[Field]:
    yield from (whole(chore.value, f"To {chore}", str(TimeLimits().of(chore))) for chore in Chore)


def _quote_life(_: Record) -> Iterator[Field]:
    yield whole("seconds", "After, in seconds", str(QuoteLife().seconds))
    yield price("move", "Or a move in the stock of", dollars(QuoteLife().move))


def _prospect(floor: Record, record: Record) -> Iterator[Field]:
    yield from (Text("firm", "Firm", required=True), Text("id", "Its ticket's id", required=True))
    yield from (Choice("side", "Would", market.SIDES, required=True), whole("size", "Up to", required=True))
    yield price("price", "At worst", "it says no")
    yield from market.series(floor, record, "The first")


def _prospect_line(record: Record) -> str:
    terms = f"would {record.get('side')} {record.get('size', '?')} at {record.get('price')}"
    return f"{record.get('firm', '')}: {terms if record.get('price') else 'says no'}"


def _listing(_: Record) -> Iterator[Field]:
    yield whole("idle_days", "Days since a trade", "0")
    yield whole("listed_days", "Days since listing", "365")
    yield YesNo("sole", "Listed only here")


def _reading(stock: bool, record: Record) -> Iterator[Field]:
    own = rivals(equities=stock)
    yield from (YesNo(key, words) for key, words in RIVALS.items() if key in own or key in record)


def _cue(floor: Record, record: Record) -> Iterator[Field]:
    on = record.get("on")
    yield Choice("on", "When", _TRIGGERS, required=True)
    if on == "time":
        yield Text("at", "At, in seconds", "0")
    elif on != "start":
        yield whole("nth", "Which time", "the first", rare=True)
        yield from market.series(floor, record, "Any")
    if on == "show":
        yield Choice("side", "Side", {"": "Either"} | market.SIDES)
        yield net("price", "At or better than", "any price")
    form = partial(step_forms.step, floor, cued=True)
    yield RowList("steps", "Then", "step", form, step_forms.fresh(floor), step_forms.line, required=True)


def _cue_line(record: Record) -> str:
    steps = "; ".join(map(step_forms.line, rows(record, "steps")))
    return f"{_TRIGGERS.get(record.get('on', ''), '')}: {steps}"


def _puzzle(floor: Record, record: Record) -> Iterator[Field]:
    kinds = {kind.value: kind.question for kind in PuzzleKind if kind.equities == market.is_stock(floor)}
    yield Choice("kind", "Ask", kinds, required=True)
    if record.get("kind") == PuzzleKind.OBLIGATIONS:
        yield Group("duty", "The maker's month", _duty, required=True)
    else:
        yield Choice("about", "About", name_choices(market.ids(floor, "book", "order"), "The last order"))


def _duty(_: Record) -> Iterator[Field]:
    yield Choice("maker", "Kind of maker", enum_choices(Maker), required=True)
    yield whole("hours", "Hours open", required=True)
    yield several("quoted", "Hours quoted", "by issue: 120, 95", required=True)
    yield whole("outage", "Hours of outage", "0")
    yield whole("inside", "Contracts inside", required=True)
    yield whole("outside", "Contracts outside", required=True)
    yield whole("issues", "Issues applied for", required=True)
