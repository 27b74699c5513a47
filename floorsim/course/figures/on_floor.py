"""Draws the figures that have a floor. Whatever they show of a trade, a price or a breach is the engine's ruling."""

from msgspec import structs

from floorsim.course.figures import dividing, playing
from floorsim.course.figures import drawings as d
from floorsim.course.figures import kinds as k
from floorsim.course.figures.drawings import Colour
from floorsim.engine import commands as c
from floorsim.engine import events as e
from floorsim.engine.floor import Floor
from floorsim.engine.outcry.complex import legs
from floorsim.files.errors import BadValueError, InputError, about_key, at_item, at_key
from floorsim.files.spelling import as_declared, unknown
from floorsim.market.orders import Side
from floorsim.market.prices import dollars, net_text
from floorsim.market.tickets import THE_BROKER, Client, Leg, Ticket
from floorsim.sim.situations.situation import Situation
from floorsim.sim.talk import step_words
from floorsim.sim.wording import floor_words

_MOST_TURNS, _MOST_RUNGS, _MOST_POINTS, _MOST_AT_A_PRICE = 10, 10, 41, 4


def draw(figure: k.OnFloor, situation: Situation) -> d.Drawing:
    """Raises InputError."""
    match figure:
        case k.QueueFigure():
            return dividing.queue(figure, situation)
        case k.SharesFigure():
            return dividing.shares(figure, situation)
        case k.SequenceFigure():
            return _sequence(figure, situation)
        case k.SpreadFigure():
            return _spread(figure, situation)
        case k.AuctionFigure():
            return _auction(figure, situation)
    return _ladder(figure, situation) if isinstance(figure, k.LadderFigure) else _ticket(figure, situation)


def _too_many(what: str, count: int, most: int) -> None:
    if count > most:
        raise InputError(at_key("floor"), f"the figure has room for {most} {what}, and this gives {count}")


def _spoken(command: c.Command, floor: Floor) -> d.DialogueTurn:
    if isinstance(command, c.Respond):
        return d.DialogueTurn(command.who, floor_words.response(command), own=False)
    if not isinstance(command, c.BrokerCommand):
        return d.DialogueTurn("", step_words.announce(command, floor), own=False)
    words = step_words.phrase(command, floor.seen_by(command.who))
    own = command.who == THE_BROKER
    return d.DialogueTurn(floor_words.YOU if own else command.who, words, own)


def _sequence(figure: k.SequenceFigure, situation: Situation) -> d.Dialogue:
    floor, turns, notes = situation.floor(), [], {note.at: note.text for note in figure.notes}
    for index, step in enumerate(situation.steps):
        turn = _spoken(step.command, floor)
        events = list(floor.apply(step.command, step.at))
        playing.refuse_faults(index, events, breach=figure.breach)
        broken = [f"Breach: {event.ruling.rule.title}" for event in events if isinstance(event, e.Breached)]
        told = (x for x in events if isinstance(x, e.Execution | e.Cancelled | e.Routed | e.Auctioned))
        result = broken[0] if broken else " ".join(floor_words.narrate(event, floor) for event in told)
        turns.append(structs.replace(turn, result=result, breach=bool(broken), note=notes.get(index + 1, "")))
    if figure.start > len(turns):
        raise BadValueError(at_key("start"), f"is step {figure.start}, and the floor has {len(turns)} steps")
    for index, note in enumerate(figure.notes):
        if not figure.start <= note.at <= len(turns):
            raise InputError(at_item("notes", index), f"step {note.at} is not shown")
    _too_many("steps", len(turns) - figure.start + 1, _MOST_TURNS)
    return d.Dialogue(tuple(turns[figure.start - 1 :]))


def _leg_axis(floor: Floor, leg: Leg, price: int) -> d.Axis:
    series, marks = floor.series[leg.series], []
    for side in Side:
        if (best := series.book.best(side)) is not None:
            who, colour = ("Customer", Colour.GOLD) if series.book.customers(side, best) else ("Dealer", Colour.PLAIN)
            marks.append(d.Stretch(best, best, f"{who} {side.noun}", dollars(best), colour))
    prices = [mark.low for mark in marks] or [price]
    margin = max((max(prices) - min(prices)) // 2, 3)
    low, high = min(min(prices) - margin, price - 1), max(max(prices) + margin, price + 1)
    bands = (
        [d.Stretch(min(prices), max(prices), "The book's market", "", Colour.PLAIN)] if len(marks) == len(Side) else []
    )
    own = d.Stretch(price, price, f"You {leg.side}", dollars(price), Colour.BLUE)
    ticks = tuple((mark.low, f"{mark.label} {mark.value}") for mark in marks)
    return d.Axis(series.name, low, high, tuple(bands), (own,), ticks)


def _spread(figure: k.SpreadFigure, situation: Situation) -> d.Axes:
    floor, _ = playing.after(situation)
    ticket = next((each for each in floor.broker.tickets.values() if each.legs), None)
    if ticket is None:
        raise InputError(at_key("floor"), 'it needs a ticket with "legs"')
    keys = [leg.series for leg in ticket.legs]
    prices = {as_declared(name, keys): price for name, price in figure.legs.items()}
    if set(prices) != set(keys):
        raise BadValueError(at_key("legs"), f"needs one price for each of {', '.join(keys)}")
    broken, _ = legs.judge(floor, ticket, "the other side", prices)
    net = f"Net {net_text(legs.net(ticket.legs, prices))}."
    verdict = f"{net} These legs are lawful."
    if broken:
        verdict = f"{net} Not lawful. {broken[0].finding[:1].upper()}{broken[0].finding[1:]}"
    return d.Axes(tuple(_leg_axis(floor, leg, prices[leg.series]) for leg in ticket.legs), verdict, not broken)


def _auction(figure: k.AuctionFigure, situation: Situation) -> d.Drawing:
    floor, events = playing.after(situation)
    held = next((event for event in reversed(events) if isinstance(event, e.Auctioned | e.Paired)), None)
    if held is None:
        raise InputError(at_key("floor"), 'it needs an "open" or a "close" step that holds an auction')
    if isinstance(held, e.Paired):
        return dividing.stock_auction(figure, held)
    _too_many("prices", len(held.auction.points), _MOST_POINTS)
    return d.Curves(floor_words.narrate(held, floor), held.auction.points, held.auction.price)


def _chips(floor: Floor, key: str, side: Side) -> dict[int, list[tuple[str, Colour]]]:
    """Who is on one side of a series, by price."""
    series = floor.series[key]
    chips: dict[int, list[tuple[str, Colour]]] = {}
    for price in series.book.prices(side):
        for entry in series.book.displayed(side, price):
            who, colour = ("Customer", Colour.GOLD) if entry.order.is_customer else ("Dealer", Colour.PLAIN)
            chips.setdefault(price, []).append((f"{who} {entry.shown:,}", colour))
    for voice in floor.takeable(key, side, None):
        chips.setdefault(voice.price, []).append((f"{voice.party} aloud {voice.left:,}", Colour.BLUE))
    for top in series.firm_away(side):
        chips.setdefault(top.price, []).append((f"{top.market} {top.size:,}", Colour.RED))
    _too_many("parties at a price", max(map(len, chips.values()), default=0), _MOST_AT_A_PRICE)
    return chips


def _ladder(figure: k.LadderFigure, situation: Situation) -> d.PriceLadder:
    floor, _ = playing.after(situation)
    key = as_declared(figure.series, floor.series) or floor.first
    if key not in floor.series:
        raise InputError(about_key("series"), unknown("series", key, floor.series))
    bids, offers = _chips(floor, key, Side.BUY), _chips(floor, key, Side.SELL)
    notes = {note.at: note.text for note in figure.notes}
    prices = {*bids, *offers, *notes}
    if not prices:
        raise InputError(at_key("floor"), "nobody bids or offers")
    _too_many("prices", len(prices), _MOST_RUNGS)
    if len(every := {*prices, *floor.ticks.between(min(prices), min(max(prices), min(prices) + 200))}) <= _MOST_RUNGS:
        prices = every
    rungs = (
        d.Rung(price, tuple(bids.get(price, ())), tuple(offers.get(price, ())), notes.get(price, ""))
        for price in sorted(prices, reverse=True)
    )
    series = floor.series[key]
    nbbo = series.nbbo()
    title = series.name if nbbo.bid is None and nbbo.offer is None else f"{series.name}: the NBBO is {nbbo}"
    return d.PriceLadder(title, tuple(rungs), (nbbo.bid, nbbo.offer))


def _terms(ticket: Ticket) -> str:
    terms = [
        floor_words.CONTINGENCIES.get(ticket.type, "") if ticket.type else "",
        ticket.condition if ticket.on_stock else "",
        f"{dollars(ticket.discretion)} of discretion" if ticket.discretion else "",
        f"may leave {ticket.size_discretion:,}" if ticket.size_discretion else "",
        f"cancels {ticket.cancels}" if ticket.cancels else "",
        f"you choose the {ticket.choose}" if ticket.choose else "",
        "solicited" if ticket.solicited else "",
        "at risk" if ticket.at_risk else "",
    ]
    return ", ".join(filter(None, terms))


def _ticket(figure: k.TicketFigure, situation: Situation) -> d.Slip:
    tickets = {ticket.id: ticket for ticket in situation.tickets}
    if not tickets:
        raise InputError(at_key("floor"), "it needs a ticket")
    name = as_declared(figure.of, tickets) or next(iter(tickets))
    if name not in tickets:
        raise InputError(about_key("of"), unknown("ticket", name, tickets))
    ticket = tickets[name]
    floor = situation.floor()
    price = net_text if ticket.legs else dollars
    labels = floor_words.leg_labels(ticket.legs, floor.series)
    values = {
        "side": floor_words.leg_terms(ticket, labels) if ticket.legs else ticket.side.capitalize(),
        "size": f"{ticket.size:,}",
        "series": ", ".join(floor.series_named(x.series).name for x in ticket.legs or (ticket,)),
        "limit": "Market" if ticket.limit is None else price(ticket.limit),
        "account": ticket.account.label,
        "from": (ticket.holder or "") if ticket.client is Client.ATP_HOLDER else ticket.client.label,
        "terms": _terms(ticket),
    }
    for index, note in enumerate(figure.notes):
        if not values[note.at]:
            raise InputError(at_item("notes", index), f'this ticket has no "{note.at}"')
    notes: dict[str, str] = {note.at: note.text for note in figure.notes}
    fields = (d.SlipLine(key.capitalize(), value, notes.get(key, "")) for key, value in values.items() if value)
    return d.Slip(f"Ticket {ticket.id}", ticket.side, tuple(fields))
