"""The electronic market's steps and state in plain words."""

from floorsim.engine import commands as c
from floorsim.engine.electronic import auction
from floorsim.engine.electronic.explanation import imbalance_text
from floorsim.engine.equities.floor import EquitiesFloor
from floorsim.engine.equities.post import Post
from floorsim.engine.state import FloorState
from floorsim.market.orders import Order, Side
from floorsim.market.prices import dollars
from floorsim.market.series import Phase, Series, Top
from floorsim.market.tickets import THE_BROKER
from floorsim.sim.wording import floor_words

PHASES = {Phase.OPEN: "", Phase.PRE_OPEN: "Pre-open", Phase.READY: "Not yet open", Phase.HALTED: "Halted"}


def announce(command: c.Command, floor: FloorState) -> str:
    """Any step, as it would be reported before it takes effect."""
    if isinstance(command, c.Respond):
        where = f" in {command.series}" * bool(command.series)
        return f"{command.who}{' (together)' * command.together}: {floor_words.response(command)}{where}"
    if isinstance(command, c.Pass):
        return f"{command.who}: {floor_words.passing(out=command.out)}"
    if isinstance(command, c.Meet):
        deed = f"buys {command.size} from" if command.side is Side.BUY else f"sells {command.size} to"
        return f"{command.who} {deed} {floor_words.party(command.with_)} at {dollars(command.price)}."
    if isinstance(command, c.BrokerCommand):
        name = "Broker" if command.who == THE_BROKER else command.who
        return f"{name}: {floor_words.phrase(command, floor.seen_by(command.who).held())}"
    if isinstance(command, c.Open) and isinstance(floor, EquitiesFloor):
        verb = "open" if floor.post.session == "pre-open" else "reopen"
        how = "on a quote" if command.price is None else f"at {dollars(command.price)}"
        return f"The DMM {verb}s the stock {how}, if he may."
    return news(command)


def news(command: c.Command) -> str:
    match command:
        case c.Submit(order):
            price = "the market" if order.price is None else dollars(order.price)
            return (
                f"{order.id} arrives: {order.side} {order.size} at {price} ({', '.join(marks(order, account=True))})."
            )
        case c.Cancel():
            return f"{command.id} is cancelled."
        case c.Replace():
            return f"{command.id} is changed to {floor_words.new_terms(command.size, command.price)}."
        case c.QuoteAway(quote):
            return f"{quote.id} is now {floor_words.away(quote)}."
        case c.Print():
            return floor_words.printed(command.size, command.price, command.where)
        case c.Return():
            return f"The away market answers {command.id}, and fills {command.filled}."
        case c.Enable():
            return f"{command.owner} enables his quotes."
        case c.Open():
            return "The underlying opens."
        case c.LateOpen():
            others = f"{command.exchanges} other exchange{'s have' if command.exchanges != 1 else ' has'}"
            return f"{_minutes(command.minutes)} after 9:30, NYSE has not opened the stock, and {others}."
        case c.Override():
            return f"The Trade Desk allows opening quotes up to {dollars(command.width)} wide."
        case c.Halt():
            return "Trading is halted."
        case c.Pause():
            return "Trading is paused."
        case c.Suspend():
            return "Automatic execution is suspended."
        case c.Resume():
            return "Automatic execution resumes."
        case c.Close():
            return f"The DMM closes the stock at {dollars(command.price)}, if he may."
        case c.EndOfDay():
            return "The trading day ends."
        case c.CorporateAction():
            return "A corporate action changes the contract's terms."
        case c.Review():
            return _claim(command)
        case c.Arrive() | c.Amend() | c.Withdraw():
            return f"A client calls about {command.ticket}."
        case c.Stock():
            return "The stock trades."
        case c.Reprice():
            return f"The stock is at {dollars(command.stock)}, and the screens follow it."
        case c.CallAway() | c.Bell():
            return "The booth calls."
    raise NotImplementedError(command)


def marks(order: Order, *, account: bool = False) -> list[str]:
    """What sets an order apart from a plain Day order."""
    kind = (
        f"{order.account.label} {'quote' if order.is_quote else 'order'}"
        if order.account.is_maker
        else order.account.label
    )
    found = (
        account and kind,
        order.owner and f"{order.owner}'s",
        order.type and (f"IOC-MTS, minimum {order.minimum}" if order.minimum else order.type.label),
        order.iso and "ISO",
        not order.route and not order.iso and "Regulation NMS",
        order.tick_sensitive and ("buy minus" if order.side is Side.BUY else "sell plus"),
        order.display == 0 and "undisplayed",
        order.display and f"reserve, showing {order.display}",
        order.stop is not None and f"stop {dollars(order.stop)}",
        order.gtc and "GTC",
        order.directed and f"directed to {order.directed}",
    )
    return [mark for mark in found if isinstance(mark, str) and mark]


def bbo(tops: dict[Side, Top | None]) -> str:
    return ", ".join(
        f"{floor_words.quote(side, top.price, top.size)} ({top.market})" if top else f"no {side.noun}"
        for side, top in tops.items()
    )


def state(floor: FloorState, series: Series) -> str:
    """What OPRA shows or, before an opening, the imbalances that are published."""
    if series.phase is Phase.OPEN:
        return f"OPRA shows {bbo(series.bbo)}."
    pending = auction.calculate(series, floor.terms, floor.ticks)
    text = f"Market-order imbalance: {imbalance_text(pending.market_imbalance)}."
    if point := pending.indicated:
        text += f" Total imbalance: {imbalance_text(point.imbalance)}, at an indicative {dollars(point.price)}."
    return text


def post_state(post: Post) -> str:
    """A stock's session, its last sale and the NYSE's own quote."""
    parts = [f"The stock is {post.session.words}."]
    if post.last_sale is not None:
        matters = any(entry.order.tick_sensitive for entry in post.entries.values())
        parts.append(f"Last sale {dollars(post.last_sale)}{f', a {post.last_tick} tick' * matters}.")
    if any(tops := [post.top(side) for side in Side]):
        parts.append(f"Quote: {bbo(dict(zip(Side, tops, strict=True)))}.")
    return " ".join(parts)


def _claim(claim: c.Review) -> str:
    did = "bought" if claim.side is Side.BUY else "sold"
    parts = [
        f"A {claim.by.label} {did} at {dollars(claim.price)}{' in the 9:30 opening auction' * claim.opening}, "
        f"against a {claim.against.label}, and claims an obvious error {_minutes(claim.minutes)} later."
    ]
    if claim.theoretical is not None:
        parts.append(f"The Exchange's staff put the price at {dollars(claim.theoretical)}.")
    if agreed := claim.agreed:
        terms = "to bust the trade" if agreed.price is None else f"on a price of {dollars(agreed.price)}"
        parts.append(f"{_minutes(agreed.minutes)} after the Exchange calls them, the parties agree {terms}.")
    if claim.appeal:
        parts.append(f"The Exchange's decision is appealed, and the Panel has {claim.appeal} it.")
    return " ".join(parts).replace(" a e-", " an e-").replace("A e-", "An e-")


def _minutes(count: float) -> str:
    return f"{count:g} minute{'s' * (count != 1)}"
