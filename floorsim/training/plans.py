"""Plans to cross two tickets, each tried on a copy of the floor with a crowd that says no more."""

from collections.abc import Iterator
from itertools import islice

from msgspec import Struct

from floorsim.engine import commands as c
from floorsim.engine import crosses, rules
from floorsim.engine import events as e
from floorsim.engine.floor import Floor
from floorsim.engine.rules import Rule
from floorsim.market.book import shown_size
from floorsim.market.orders import Side, Ticket, best

_KINDS = (c.CrossKind.CUSTOMER, c.CrossKind.FACILITATION, c.CrossKind.REGULAR)
_LONGEST_PLAN = 40


class Move(Struct, frozen=True):
    """A lawful next step, a nudge towards it that does not name it, and the rule behind it."""

    command: c.BrokerCommand
    nudge: str
    rule: Rule | None = None


class Plan(Struct, frozen=True):
    kind: c.CrossKind
    order: Ticket
    contra: Ticket
    price: int


def pairs(floor: Floor) -> list[tuple[Ticket, Ticket]]:
    """Every working Customer ticket with every working ticket opposite it."""
    working = floor.working()
    return [
        (order, contra)
        for order in working
        for contra in working
        if order.is_customer and contra.side is not order.side and contra.series == order.series
    ]


def prices(floor: Floor, order: Ticket, contra: Ticket) -> list[int]:
    """The ticks within both limits and the best market as it stands, the best for `order` first."""
    buy, sell = (order, contra) if order.side is Side.BUY else (contra, order)
    market = floor.best_market(floor.key(order.series))
    low, high = best(Side.BUY, sell.limit, market.bid), best(Side.SELL, buy.limit, market.offer)
    if low is None and high is not None:
        low = floor.ticks.down(high - 1)
    if high is None and low is not None:
        high = floor.ticks.up(low + 1)
    found = [] if low is None or high is None else floor.ticks.between(max(low, 1), high)
    return found if order.side is Side.BUY else found[::-1]


def best_plan(floor: Floor) -> Plan | None:
    """For the first Customer who can be crossed: his best price, and at it the largest cross."""
    found: list[tuple[Plan, int]] = []
    for order, contra in pairs(floor):
        if found and order != found[0][0].order:
            break
        candidates = prices(floor, order, contra)
        if contra.is_customer and candidates:
            # Between two Customers every lawful price is as good as another, so meet in the middle.
            shown = {showing.price for showing in floor.pit_of(order).showings.values()}
            middle = candidates[0] + candidates[-1]
            candidates.sort(key=lambda price: (price not in shown, abs(2 * price - middle), price))
            found += islice(lawful(floor, order, contra, candidates), 1)
        else:
            found += cheapest(floor, order, contra)
    found.sort(key=lambda each: (each[0].order.side.other.rank(each[0].price), -each[1]))
    return found[0][0] if found else None


def cheapest(floor: Floor, order: Ticket, contra: Ticket) -> list[tuple[Plan, int]]:
    """The lawful plan, if there is one, that fills the Customer best.

    That is the one at his best price, unless book Customers there would use up the contra order
    and leave him to a worse market.
    """
    found = []
    for plan, size in lawful(floor, order, contra, prices(floor, order, contra)):
        found.append((plan, size))
        if room(floor, plan) == min(floor.balance(order), floor.balance(contra)):
            break
    return sorted(found, key=lambda each: _outlay(floor, each[0]))[:1]


def room(floor: Floor, plan: Plan) -> int:
    """How much of the order the contra side can meet, after book Customers on the order's own side."""
    diverted = shown_size(floor.series_of(plan.order).book.customers(plan.order.side, plan.price))
    return min(floor.balance(plan.order), floor.balance(plan.contra) - diverted)


def market_chances(floor: Floor, ticket: Ticket) -> list[tuple[int, int]]:
    """The price and size of everything displayed or spoken opposite the ticket."""
    series, side = floor.series_of(ticket), ticket.side.other
    return [
        *((price, shown_size(series.book.displayed(side, price))) for price in series.book.prices(side)),
        *((quote.price, quote.size) for quote in series.firm_away(side)),
        *((voice.price, voice.left) for voice in floor.pit_of(ticket).live(side)),
    ]


def _outlay(floor: Floor, plan: Plan) -> tuple[int, int]:
    """The contracts that the plan and the market in view leave unfilled, then the cost of the rest."""
    order, left, cost = plan.order, floor.balance(plan.order), 0
    chances = [(plan.price, room(floor, plan)), *market_chances(floor, order)]
    for price, size in sorted(chances, key=lambda chance: order.side.other.rank(chance[0])):
        taken = min(size, left) if order.accepts(price) else 0
        left, cost = left - taken, cost + taken * order.side.other.rank(price)
    return left, cost


def lawful(floor: Floor, order: Ticket, contra: Ticket, candidates: list[int]) -> Iterator[tuple[Plan, int]]:
    """At each price where the tickets can be crossed, the plan that crosses most and how much."""
    for price in candidates:
        plans = [Plan(kind, order, contra, price) for kind in _KINDS if crosses.eligible(kind, order, contra)]
        plan, size = max(((plan, _try(floor, plan)) for plan in plans), key=lambda tried: tried[1])
        if size:
            yield plan, size


def _try(floor: Floor, plan: Plan) -> int:
    """How many contracts the plan crosses; none if it leads to a breach or a dead end."""
    floor = floor.fork(hidden=False)
    for _ in range(_LONGEST_PLAN):
        move = advance(floor, plan)
        if move is None or any(isinstance(event, e.Breached) for event in floor.apply(move.command)):
            break
        if isinstance(move.command, c.Cross):
            return move.command.size
    return 0


def named_series(floor: Floor, ticket: Ticket) -> str | None:
    """The ticket's series as a command names it: not at all where there is only one."""
    return ticket.series if len(floor.series) > 1 else None


def request(floor: Floor, ticket: Ticket, *, official: bool) -> Move | None:
    """Ask for a market and let the crowd give it, unless that is done."""
    pit = floor.pit_of(ticket)
    series = named_series(floor, ticket)
    if not pit.asked:
        return Move(c.Ask(official, series), "What does the crowd think this option is worth?", rules.REQUEST)
    if pit.request_open:
        return Move(c.Wait(series), "You have asked a question. Has everyone answered?", rules.TIME_TO_QUOTE)
    if official and not pit.official:
        rule = rules.OFFICIAL if pit.quoted and pit.quoted.two_sided else rules.OFFICIAL_FOR_QUOTES
        return Move(c.Ask(True, series), "Someone besides the crowd needs to hear your request.", rule)
    return None


def advance(floor: Floor, plan: Plan) -> Move | None:
    """The plan's next step from here."""
    kind, order, contra, price = plan.kind, plan.order, plan.contra, plan.price
    pit = floor.pit_of(order)
    if not floor.balance(order) or not floor.balance(contra):
        return None
    heard = [
        exposure
        for exposure in pit.exposures(order.id, price)
        if exposure.quoted and not exposure.withheld and crosses.price_fits(kind, order.side, price, exposure.quoted)
    ]
    quoted = heard[0].quoted if heard else pit.quoted
    one_sided = quoted is not None and not quoted.two_sided
    if move := request(floor, order, official=kind is not c.CrossKind.FACILITATION or one_sided):
        return move
    if quoted is None or not crosses.price_fits(kind, order.side, price, quoted):
        if pit.quoted == pit.market() or not crosses.price_fits(kind, order.side, price, pit.market()):
            return None
        again = c.Ask(series=named_series(floor, order))
        return Move(again, "The crowd's market has changed since you asked.", crosses.PRICE_RULES[kind])
    return _expose(floor, plan, heard[0].at if heard else None) or _execute(floor, plan)


def _expose(floor: Floor, plan: Plan, shown_at: int | None) -> Move | None:
    order, contra, pit = plan.order, plan.contra, floor.pit_of(plan.order)
    both = plan.kind is c.CrossKind.CUSTOMER
    told = []
    for needed in crosses.disclosures(plan.kind, order, contra):
        if (order.id, needed) not in pit.disclosures:
            rule = rules.DISCLOSE_SOLICITED if needed is c.Disclosure.SOLICITED else rules.DISCLOSE
            return Move(c.Disclose(order.id, needed), "Does the crowd know what is behind this order?", rule)
        told.append(pit.disclosures[order.id, needed])
    rule = rules.EXPOSE_BOTH if both else rules.EXPOSE
    if shown_at is None:
        nudge = f"The crowd has not heard a price for {order.id} at which you could cross. Look at both limits."
        return Move(c.Show(order.id, plan.price), nudge, rule)
    if both:
        if any(exposure.quoted for exposure in pit.exposures(contra.id, plan.price)):
            return None
        return Move(c.Show(contra.id, plan.price), "The crowd has heard only one of your two Customers.", rule)
    if pit.waited_at < max([shown_at, *told]):
        wait = c.Wait(named_series(floor, order))
        return Move(wait, "Has the crowd had its chance at your price?", rules.TIME_TO_TAKE)
    return None


def _execute(floor: Floor, plan: Plan) -> Move | None:
    order, contra, price = plan.order, plan.contra, plan.price
    for ticket in (order, contra):
        if move := book_customers(floor, ticket, price):
            return move
    share, _ = crosses.contra_share(floor, plan.kind, order, price)[0]
    size = min(share, floor.balance(order), floor.balance(contra))
    if size <= 0:
        return None
    buy, sell = (order, contra) if order.side is Side.BUY else (contra, order)
    nudge = f"How much of what is left may {contra.id} have, and by which kind of cross?"
    return Move(c.Cross(plan.kind, buy.id, sell.id, price, size), nudge, crosses.SHARE_RULES[plan.kind])


def book_customers(floor: Floor, ticket: Ticket, price: int) -> Move | None:
    size = min(shown_size(floor.series_of(ticket).book.customers(ticket.side.other, price)), floor.balance(ticket))
    if not size:
        return None
    nudge = "Someone at this price ranks ahead of everyone in the crowd."
    return Move(c.Trade(ticket.id, c.BOOK, price, size), nudge, rules.BOOK_CUSTOMER)
